package io.kindred.index.match;

/** A matcher's answer. Undecided is not "no": the effort allowed ran out first. */
public enum Decision {
  YES,
  NO,
  UNDECIDED,
  /** It depends on stereo that the stored graph does not record, so no more effort would tell. */
  UNRECORDED
}

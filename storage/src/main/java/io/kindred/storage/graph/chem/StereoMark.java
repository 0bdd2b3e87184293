package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Stereo;

/**
 * Stereo as a file states it, by the atoms of a {@link Structure}.
 *
 * @param atoms of a centre: itself, then its four ligands, with {@link #IMPLIED} for a hydrogen or
 *     lone pair that is no atom. Of a double bond: its two ends, then a ligand of each
 * @param group see {@link AtomDetail#group}
 */
record StereoMark(Stereo stereo, int[] atoms, int group) {
  static final int IMPLIED = -1;
}

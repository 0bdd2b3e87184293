package io.kindred.storage.graph;

import java.util.List;

/**
 * What tells an atom's stereoisomers and isotopologues apart. Collection format 1 has none of it.
 *
 * @param group of a centre with enhanced stereo: {@link #racemic} or {@link #relative}; else 0
 * @param deuterium how many of the atom's hydrogens are deuterium
 */
public record AtomDetail(Stereo stereo, int group, int deuterium, int tritium) {
  public static final AtomDetail NONE = new AtomDetail(Stereo.NONE, 0, 0, 0);

  private static final int STEREO_BITS = 3;
  private static final int GROUP_BITS = 16;
  private static final int COUNT_BITS = 6;
  private static final List<Stereo> STEREO = List.of(Stereo.values());

  public AtomDetail {
    if (group >>> GROUP_BITS != 0 || (deuterium | tritium) >>> COUNT_BITS != 0) {
      throw new IllegalArgumentException(
          "a stereo group or a count of hydrogens is out of range: "
              + List.of(group, deuterium, tritium));
    }
  }

  /** The n-th group whose centres are there both as written and all flipped: {@code &n}. */
  public static int racemic(int n) {
    return 2 * n + 1;
  }

  /** The n-th group whose centres are either as written or all flipped: {@code on}. */
  public static int relative(int n) {
    return 2 * n + 2;
  }

  public boolean isRacemic() {
    return group % 2 == 1;
  }

  /** The n of {@link #racemic} or {@link #relative}. */
  public int groupNumber() {
    return (group - 1) / 2;
  }

  public AtomDetail with(Stereo other) {
    return new AtomDetail(other, other.isTetrahedral() ? group : 0, deuterium, tritium);
  }

  /** The fields from the lowest bits up, so that a plain centre takes one byte. */
  public int code() {
    int counts = deuterium | (tritium << COUNT_BITS);
    return STEREO.indexOf(stereo) | (group << STEREO_BITS) | (counts << (STEREO_BITS + GROUP_BITS));
  }

  public static AtomDetail of(int code) {
    int counts = code >>> (STEREO_BITS + GROUP_BITS);
    return code == 0
        ? NONE
        : new AtomDetail(
            STEREO.get(code % (1 << STEREO_BITS)),
            (code >>> STEREO_BITS) % (1 << GROUP_BITS),
            counts % (1 << COUNT_BITS),
            counts >>> COUNT_BITS);
  }
}

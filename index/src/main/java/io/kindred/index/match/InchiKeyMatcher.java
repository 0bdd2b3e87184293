package io.kindred.index.match;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Stereo;
import io.kindred.storage.graph.chem.InchiKeys;
import java.util.stream.IntStream;

/** Accepts the molecules whose InChIKey starts with the query. It maps no nodes. */
public final class InchiKeyMatcher implements Matcher {
  /** One key takes as long as this many steps, within a pair's first allowance. */
  private static final int STEPS = 17_000;

  private final String key;

  public InchiKeyMatcher(String key) {
    this.key = key;
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    if (!effort.spend(STEPS)) {
      return Decision.UNDECIDED;
    }
    Graph molecule = GraphCodec.decode(stored, offset);
    String own = InchiKeys.of(molecule).orElse("");
    boolean unrecorded =
        IntStream.range(0, molecule.nodeCount())
            .anyMatch(
                node -> Molecules.atom(molecule, node).detail().stereo() == Stereo.UNRECORDED);
    if (unrecorded && key.contains("-") && own.startsWith(key.substring(0, key.indexOf('-')))) {
      return Decision.UNRECORDED;
    }
    return own.startsWith(key) ? Decision.YES : Decision.NO;
  }

  @Override
  public int[] mapping() {
    return new int[0];
  }
}

package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.hashing.AffineMap;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.VectorSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;

/** Makes one vector of a graph's nodes, for the baselines that hash it. */
enum NodePooling {
  /** The paper's. */
  MEAN,
  /** Grows with the graph, as containment does. */
  SUM;

  float[] of(Embedded graph) {
    VectorSet nodes = graph.nodes();
    float weight = this == MEAN ? 1f / nodes.size() : 1;
    float[] pooled = new float[nodes.dimension()];
    for (int i = 0; i < nodes.values().length; i++) {
      pooled[i % pooled.length] += weight * nodes.values()[i];
    }
    return pooled;
  }

  /** Signs of random projections, through the origin or through the corpus's mean. */
  HashTables.Coder randomHyperplanes(List<Embedded> corpus, boolean centred, Random random) {
    AffineMap planes =
        AffineMap.randomHyperplanes(corpus.get(0).nodes().dimension(), Long.SIZE, random);
    float[] offsets = new float[Long.SIZE];
    for (Embedded graph : centred ? corpus : List.<Embedded>of()) {
      float[] margins = planes.apply(of(graph));
      for (int bit = 0; bit < Long.SIZE; bit++) {
        offsets[bit] += margins[bit] / corpus.size();
      }
    }
    return (graph, side) -> {
      float[] margins = planes.apply(of(graph));
      long code = 0;
      for (int bit = 0; bit < Long.SIZE; bit++) {
        code |= (margins[bit] > offsets[bit] ? 1L : 0L) << bit;
      }
      return new long[] {code};
    };
  }

  /**
   * The pooled vector as FourierHashNet reads it: one column, whose positions are the coordinates.
   * Levels start at 1, because a Fourier map takes a level of 0 for the column's end.
   */
  Function<Embedded, SortedCoordinates> levels(List<Embedded> corpus) {
    float largest = Float.MIN_NORMAL;
    for (Embedded graph : corpus) {
      for (float value : of(graph)) {
        largest = Math.max(largest, value);
      }
    }
    float range = largest;
    return graph -> {
      float[] pooled = of(graph);
      byte[] levels = new byte[pooled.length];
      for (int i = 0; i < levels.length; i++) {
        float share = Math.min(1, pooled[i] / range);
        levels[i] = (byte) (1 + Math.round(share * (SortedCoordinates.MAX_LEVEL - 1)));
      }
      return new SortedCoordinates(1, levels);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

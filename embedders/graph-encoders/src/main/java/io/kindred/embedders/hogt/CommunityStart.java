package io.kindred.embedders.hogt;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.graph.PairCollector;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The communities' first states (appendix A.7). A hyperedge adds its own label's. */
final class CommunityStart {
  private static final long SEED = 1;

  /** What a community starts from. */
  enum Kind {
    /** One trained vector for all. */
    LEARNED,
    ZERO,
    RANDOM,
    /** The mean of its members. */
    MEAN,
    /** The maximum of its members. */
    MAX
  }

  private final Kind kind;
  private final int width;
  private final @Nullable Parameter shared;

  CommunityStart(Parameters parameters, Kind kind, int width) {
    this.kind = kind;
    this.width = width;
    this.shared =
        kind == Kind.LEARNED ? parameters.declare("vector", Initializer.normal(0.1), width) : null;
  }

  /** From {@code [nodes, width]} to {@code [communities, width]}. */
  Tensor apply(Tensor nodes, AttentionPairs routes) {
    Tape tape = nodes.tape();
    int count = routes.communityCount;
    Tensor own = nodes.gather(routes.hubs.seconds()).segmentSum(routes.hubs.firsts(), count);
    PairCollector members = routes.memberships;
    return switch (kind) {
      case LEARNED -> own.add(tape.of(requireNonNull(shared)));
      case ZERO -> own;
      case RANDOM -> own.add(tape.constant(noise(routes, tape), count, width));
      case MEAN -> own.add(nodes.gather(members.seconds()).segmentMean(members.firsts(), count));
      case MAX -> own.add(nodes.gather(members.seconds()).segmentMax(members.firsts(), count));
    };
  }

  /** Outside training, each graph draws the same numbers whatever batch it is in. */
  private float[] noise(AttentionPairs routes, Tape tape) {
    float[] values = new float[routes.communityCount * width];
    int next = 0;
    for (int count : routes.counts) {
      Random random = tape.random().orElseGet(() -> new Random(SEED));
      for (int i = 0; i < count * width; i++) {
        values[next++] = (float) random.nextGaussian();
      }
    }
    return values;
  }
}

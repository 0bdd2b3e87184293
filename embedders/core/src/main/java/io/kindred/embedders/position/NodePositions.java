package io.kindred.embedders.position;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Adds a linear map of a positional encoding to the nodes' first states. */
public final class NodePositions {
  /** What describes a node's position. */
  public enum Kind {
    NONE,
    /** The chances that a random walk is back after 1, 2, ... steps. */
    RANDOM_WALK,
    /** The lowest non-trivial eigenvectors of the Laplacian, whose signs training flips. */
    EIGENVECTORS;

    /** A graph's encoding by this many steps or eigenvectors, as {@code [nodes, count]}. */
    public float[] encode(Adjacency graph, int count) {
      if (this == NONE) {
        return new float[0];
      }
      double[][] rows =
          this == RANDOM_WALK
              ? RandomWalks.returns(graph, count)
              : Laplacian.normalised(graph).eigenvectors(count + 1);
      float[] values = new float[rows.length * count];
      for (int i = 0; i < values.length; i++) {
        double[] row = rows[i / count];
        values[i] = (float) row[row.length - count + i % count];
      }
      return values;
    }

    /** The size of graph beyond which the encoding would take many seconds. */
    public int mostNodes() {
      return switch (this) {
        case NONE -> Integer.MAX_VALUE;
        case RANDOM_WALK -> 8192;
        case EIGENVECTORS -> 1024;
      };
    }
  }

  private final Kind kind;
  private final int count;
  private final @Nullable Parameter weight;

  /** Declares the map from {@code count} steps or eigenvectors to a state of this width. */
  public NodePositions(Parameters parameters, Kind kind, int count, int width) {
    this.kind = kind;
    this.count = kind == Kind.NONE ? 0 : count;
    this.weight =
        kind == Kind.NONE
            ? null
            : parameters.declare("weight", Initializer.normal(1), count, width);
  }

  /** A graph's encoding, as {@code [nodes, count]}. */
  public float[] encode(Adjacency graph) {
    return kind.encode(graph, count);
  }

  /** Adds to {@code [nodes, width]} states, given each graph's {@link #encode encoding}. */
  public Tensor addTo(Tensor states, List<float[]> encodings) {
    if (weight == null) {
      return states;
    }
    Tape tape = states.tape();
    Random flips = kind == Kind.EIGENVECTORS ? tape.random().orElse(null) : null;
    float[] values = new float[states.size(0) * count];
    int first = 0;
    for (float[] encoding : encodings) {
      for (int column = 0; column < count; column++) {
        float sign = flips != null && flips.nextBoolean() ? -1 : 1;
        for (int i = column; i < encoding.length; i += count) {
          values[first + i] = sign * encoding[i];
        }
      }
      first += encoding.length;
    }
    return states.add(tape.constant(values, states.size(0), count).matmul(tape.of(weight)));
  }
}

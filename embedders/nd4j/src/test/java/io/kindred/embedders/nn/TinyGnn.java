package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Random;

/** A gated graph network that uses every layer, with a seeded batch to fit. */
public final class TinyGnn {
  private static final int[] SIZES = {5, 3, 4};
  private static final int NODES = 12;
  private static final int WIDTH = 8;

  private final int[] labels = new Random(1).ints(NODES, 0, 4).toArray();
  private final int[] sources = new Random(2).ints(20, 0, NODES).toArray();
  private final int[] targets = new Random(3).ints(20, 0, NODES).toArray();
  private final Parameters parameters;
  private final Embedding embedding;
  private final Mlp message;
  private final GruCell update;
  private final LayerNorm norm;
  private final Linear head;

  public TinyGnn(Parameters parameters) {
    this.parameters = parameters;
    embedding = new Embedding(parameters.scope("embedding"), 4, WIDTH);
    message = new Mlp(parameters.scope("message"), 2 * WIDTH, WIDTH, WIDTH);
    update = new GruCell(parameters.scope("update"), WIDTH, WIDTH);
    norm = new LayerNorm(parameters.scope("norm"), WIDTH);
    head = new Linear(parameters.scope("head"), 5 * WIDTH, SIZES.length);
  }

  public Tensor loss(Tape tape) {
    Tensor nodes = embedding.apply(tape, labels);
    Tensor ends = Tensor.concat(1, nodes.gather(sources), nodes.gather(targets));
    nodes = norm.apply(update.apply(message.apply(ends).segmentSum(targets, NODES), nodes));
    Tensor sorted = nodes.dropout(0.1f).padSets(SIZES, 5).sortColumns(SIZES);
    return Losses.crossEntropy(head.apply(sorted.reshape(SIZES.length, -1)), new int[] {0, 1, 2});
  }

  public float evaluate() {
    try (Tape tape = Tape.inference(parameters.device())) {
      return loss(tape).item();
    }
  }

  public Adam optimizer() {
    Schedule schedule = Schedule.cosine(0.02, 30).withWarmUp(3);
    return new Adam(
        parameters, Adam.Settings.of(schedule).withClipNorm(1).withDecay(0.01).withPenalty(1e-3));
  }

  /** Trains, and returns each step's loss. */
  public float[] train(int steps) {
    Adam adam = optimizer();
    Random random = new Random(4);
    float[] losses = new float[steps];
    for (int step = 0; step < steps; step++) {
      try (Tape tape = Tape.training(parameters.device(), random)) {
        Tensor loss = loss(tape);
        adam.step(loss);
        losses[step] = loss.item();
      }
    }
    return losses;
  }
}

package io.kindred.embedders.lineage.disguise;

import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Trains and fine-tunes small ReLU classifiers with Adam. Thread-safe. */
public final class MlpTrainer {
  private static final int BATCH = 32;
  private static final double RATE = 0.01;
  private static final double FINE_TUNING_RATE = 0.004;
  private static final int MAX_FINE_TUNING_STEPS = 20_000;

  private final int[] widths;

  /** A trainer for these widths: of the input, each hidden layer, and the output. */
  public MlpTrainer(int... widths) {
    this.widths = widths.clone();
  }

  /** A new task that fits the architecture. */
  public ClusterTask newTask(Random random) {
    return new ClusterTask(widths[0], widths[widths.length - 1], random);
  }

  /** Trains a model from a fresh random start. */
  public Network train(ClusterTask task, int steps, Random random) {
    Parameters parameters = Parameters.seeded(Device.SIMD, random.nextLong());
    Mlp mlp = new Mlp(parameters, widths);
    Adam adam = new Adam(parameters, Adam.Settings.of(RATE));
    for (int step = 0; step < steps; step++) {
      step(mlp, adam, task, random);
    }
    return export(parameters);
  }

  /**
   * Trains a copy of the parent on the task until the cosine of their weights has fallen this far.
   *
   * @throws IllegalArgumentException if training does not take it that far
   */
  public Network fineTune(Network parent, ClusterTask task, double cosine, Random random) {
    Parameters parameters = load(parent);
    Mlp mlp = new Mlp(parameters, widths);
    Adam adam = new Adam(parameters, Adam.Settings.of(FINE_TUNING_RATE));
    for (int step = 1; step <= MAX_FINE_TUNING_STEPS; step++) {
      step(mlp, adam, task, random);
      // Early steps move the weights fastest, so the cosine is checked less often later.
      if (step % (1 + step / 25) == 0 && export(parameters).cosine(parent) <= cosine) {
        return export(parameters);
      }
    }
    throw new IllegalArgumentException("fine-tuning does not bring the cosine down to " + cosine);
  }

  /** The model's outputs, row after row. */
  public float[] predict(Network model, ClusterTask.Batch batch) {
    Mlp mlp = new Mlp(load(model), widths);
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return mlp.apply(tape.constant(batch.inputs(), batch.classes().length, widths[0])).toFloats();
    }
  }

  /** The share of the examples that the model classifies rightly. */
  public double accuracy(Network model, ClusterTask.Batch batch) {
    float[] outputs = predict(model, batch);
    int classes = widths[widths.length - 1];
    int right = 0;
    for (int row = 0; row < batch.classes().length; row++) {
      float[] scores = Arrays.copyOfRange(outputs, row * classes, (row + 1) * classes);
      right += Ranking.descending(scores)[0] == batch.classes()[row] ? 1 : 0;
    }
    return (double) right / batch.classes().length;
  }

  private void step(Mlp mlp, Adam adam, ClusterTask task, Random random) {
    ClusterTask.Batch batch = task.draw(BATCH, random);
    try (Tape tape = Tape.training(Device.SIMD, random)) {
      Tensor outputs = mlp.apply(tape.constant(batch.inputs(), BATCH, widths[0]));
      adam.step(Losses.crossEntropy(outputs, batch.classes()));
    }
  }

  /** The layers keep their matrices inputs first, and a network outputs first. */
  private static Network export(Parameters parameters) {
    List<ArrayTensor> tensors = parameters.export().stream().map(Axes::kernelFirst).toList();
    return Network.chain(tensors, Neurons.Symmetry.SCALE);
  }

  private static Parameters load(Network model) {
    return Parameters.load(Device.SIMD, Disguises.toKerasLayout(model).tensors());
  }
}

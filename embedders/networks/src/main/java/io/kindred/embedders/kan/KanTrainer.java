package io.kindred.embedders.kan;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Trains a KAN with Adam, in float32 and on fixed knots.
 *
 * @param batch the rows of one step, drawn with replacement; all rows if there are no more
 * @param penalty the weight of the sparsity penalty of the first KAN paper: in each layer, the sum
 *     of the edges' mean absolute values plus the entropy of their shares
 */
public record KanTrainer(int steps, int batch, Schedule schedule, double penalty, Device device) {
  private static final float TINY = 1e-12f;

  /** Batches of 128, a rate that falls in half a cosine from its peak, and no penalty. */
  public static KanTrainer annealing(int steps, double peak, Device device) {
    return new KanTrainer(steps, 128, Schedule.cosine(peak, steps).withWarmUp(10), 0, device);
  }

  public KanTrainer withPenalty(double weight) {
    return new KanTrainer(steps, batch, schedule, weight, device);
  }

  public Kan fit(Kan kan, Examples examples, Random random, Progress progress) {
    Parameters parameters = Parameters.seeded(device, 0);
    List<TrainableLayer> layers = new ArrayList<>();
    for (KanLayer layer : kan.layers()) {
      layers.add(new TrainableLayer(parameters.scope(Integer.toString(layers.size())), layer));
    }
    Adam adam = new Adam(parameters, Adam.Settings.of(schedule));
    for (int step = 0; step < steps; step++) {
      Examples rows = examples.draw(batch, random);
      try (Tape tape = Tape.training(device, random)) {
        adam.step(loss(tape, layers, rows));
      }
      progress.update("training the KAN", step + 1L, steps);
    }
    return new Kan(layers.stream().map(TrainableLayer::trained).toList());
  }

  Tensor loss(Tape tape, List<TrainableLayer> layers, Examples rows) {
    Tensor values =
        tape.constant(NumberTables.floats(rows.inputs()), rows.size(), rows.inputs()[0].length);
    Tensor sparsity = tape.zeros();
    for (int l = 0; l < layers.size(); l++) {
      TrainableLayer.Output output = layers.get(l).apply(values, /* hidden= */ l > 0);
      values = output.neurons();
      if (penalty > 0) {
        Tensor sizes = output.edgeSizes().get().add(TINY);
        Tensor shares = sizes.div(sizes.sum());
        sparsity = sparsity.add(sizes.sum()).sub(shares.mul(shares.log()).sum());
      }
    }
    Tensor error =
        rows.loss() == Loss.SQUARED
            ? Losses.meanSquaredError(
                values, tape.constant(NumberTables.floats(rows.targets()), values.shape()))
            : Losses.crossEntropy(values, rows.classes());
    return error.add(sparsity.mul((float) penalty));
  }
}

package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The baseline of an MLP whose smallest weights are pruned, layer by layer. */
final class PrunableMlp {
  private final Parameters parameters;
  private final List<Parameter> weights = new ArrayList<>();
  private final List<Parameter> biases = new ArrayList<>();
  private final List<float[]> masks = new ArrayList<>();

  PrunableMlp(Parameters parameters, int... widths) {
    this.parameters = parameters;
    for (int l = 0; l + 1 < widths.length; l++) {
      weights.add(
          parameters.declare(
              l + ".weight", Initializer.fanIn(widths[l]), widths[l], widths[l + 1]));
      biases.add(parameters.declare(l + ".bias", Initializer.ZEROS, widths[l + 1]));
      masks.add(new float[widths[l] * widths[l + 1]]);
    }
    keep(1);
  }

  /** Masks all but this share of each layer's weights, keeping the largest in absolute value. */
  void keep(double share) {
    for (int l = 0; l < weights.size(); l++) {
      float[] values = weights.get(l).toFloats();
      float[] mask = masks.get(l);
      Arrays.fill(mask, 0);
      IntStream.range(0, values.length)
          .boxed()
          .sorted(Comparator.comparingDouble(at -> -Math.abs(values[at])))
          .limit(Math.round(share * values.length))
          .forEach(at -> mask[at] = 1);
    }
  }

  /** Trains for as long as a KAN's trainer, and at its rates. */
  void fit(KanTrainer like, Examples examples, Random random) {
    Adam adam = new Adam(parameters, Adam.Settings.of(like.schedule()));
    for (int step = 0; step < like.steps(); step++) {
      Examples rows = examples.draw(like.batch(), random);
      try (Tape tape = Tape.training(parameters.device(), random)) {
        adam.step(Losses.crossEntropy(logits(tape, rows), rows.classes()));
      }
    }
  }

  double accuracy(Examples examples) {
    try (Tape tape = Tape.inference(parameters.device())) {
      Tensor logits = logits(tape, examples);
      return examples.accuracy(
          NumberTables.split(NumberTables.doubles(logits.toFloats()), logits.size(1)));
    }
  }

  private Tensor logits(Tape tape, Examples rows) {
    Tensor x =
        tape.constant(NumberTables.floats(rows.inputs()), rows.size(), rows.inputs()[0].length);
    for (int l = 0; l < weights.size(); l++) {
      Tensor masked =
          tape.of(weights.get(l)).mul(tape.constant(masks.get(l), weights.get(l).shape()));
      x = (l == 0 ? x : x.relu()).linear(masked, tape.of(biases.get(l)));
    }
    return x;
  }
}

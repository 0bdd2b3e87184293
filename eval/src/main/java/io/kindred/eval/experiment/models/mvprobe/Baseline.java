package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.mvprobe.MvProbeEncoder;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.LoopOptions;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A rival that is not a special case of MVProbe. It gets the same split, batches and loop. */
final class Baseline implements Method {
  private static final int BATCH = 32;
  private static final double HELD_OUT = 0.125;
  private static final double DECAY = 1e-5;
  private static final int HIDDEN = 128;
  private static final int EMBEDDING = 64;
  private static final int LATENT = 32;

  /**
   * Declares the first layers, given every model's features; they map {@code [batch, features]}.
   */
  private interface Front {
    UnaryOperator<Tensor> build(Parameters parameters, List<float[]> features);
  }

  private record Example(float[] features, Metadata labels) {}

  private final Function<Checkpoint, float[]> features;
  private final Front front;

  private Baseline(Function<Checkpoint, float[]> features, Front front) {
    this.features = features;
    this.front = front;
  }

  /**
   * StatNN: the mean, the variance and five quantiles of each tensor, standardised, into an MLP.
   */
  static Baseline statNn(String... tensors) {
    return new Baseline(
        checkpoint -> statistics(checkpoint, tensors),
        (parameters, all) -> {
          Mlp mlp = new Mlp(parameters, all.get(0).length, HIDDEN, EMBEDDING);
          float[] mean;
          float[] deviation;
          try (Tape tape = Tape.inference(Device.SIMD)) {
            Tensor rows = stack(tape, all);
            mean = rows.mean(0).toFloats();
            deviation = rows.sub(rows.mean(0)).square().mean(0).sqrt().add(1e-12f).toFloats();
          }
          return x ->
              mlp.apply(
                  x.sub(x.tape().constant(mean, mean.length))
                      .div(x.tape().constant(deviation, mean.length)));
        });
  }

  /** ProbeGen on one square layer: a deep linear generator makes the probes, an MLP reads them. */
  static Baseline probeGen(String tensor, int probes) {
    return new Baseline(
        checkpoint -> checkpoint.tensor(tensor).orElseThrow().toFloats(),
        (parameters, all) -> {
          int side = (int) Math.round(Math.sqrt(all.get(0).length));
          Parameter codes = parameters.declare("codes", Initializer.normal(1), probes, LATENT);
          Mlp generator =
              new Mlp(parameters.scope("generator"), x -> x, LATENT, HIDDEN, HIDDEN, side);
          Mlp reader = new Mlp(parameters.scope("reader"), side * probes, HIDDEN, EMBEDDING);
          return x -> {
            Tensor responses =
                x.reshape(-1, side).matmulTransposed(generator.apply(x.tape().of(codes)));
            return reader.apply(responses.reshape(x.size(0), -1));
          };
        });
  }

  @Override
  public Trained train(List<LabelledModel> models, TrainingSettings settings) {
    List<Example> examples = models.stream().map(this::example).toList();
    Targets targets = Targets.infer(labels(examples), settings);
    Split<Example> split = Split.of(examples, HELD_OUT, settings.seed());
    Parameters parameters = Parameters.seeded(Device.SIMD, settings.seed());
    UnaryOperator<Tensor> embed =
        front.build(parameters.scope("front"), features(split.training()));
    Linear head = new Linear(parameters.scope("head"), EMBEDDING, targets.width());
    BiFunction<Tape, List<Example>, Tensor> model =
        (tape, batch) -> head.apply(embed.apply(stack(tape, features(batch))).relu());
    int steps =
        LoopOptions.epochs(1).valueIn(settings)
            * SupervisedLoop.Plan.stepsPerEpoch(split.training().size(), BATCH);
    Adam.Settings adam = Adam.Settings.of(LoopOptions.rate(0).valueIn(settings)).withPenalty(DECAY);
    SupervisedLoop<Example> loop =
        new SupervisedLoop<>(
            parameters,
            (tape, batch) -> targets.loss(model.apply(tape, batch), labels(batch)),
            new SupervisedLoop.Plan(steps, BATCH, adam, settings.seed(), settings.progress()));
    DoubleSupplier error =
        () ->
            targets.error(
                SupervisedLoop.outputs(Device.SIMD, split.validation(), BATCH, model),
                labels(split.validation()));
    double validation = 1 - loop.run(split.training(), error).error();
    return new Trained(
        checkpoint -> {
          try (Tape tape = Tape.inference(Device.SIMD)) {
            Tensor embedding = embed.apply(stack(tape, List.of(features.apply(checkpoint)))).relu();
            return new MvProbeEncoder.Reading(
                embedding.toFloats(), head.apply(embedding).toFloats());
          }
        },
        targets,
        validation);
  }

  private Example example(LabelledModel model) {
    try (Checkpoint checkpoint = model.opener().get()) {
      return new Example(features.apply(checkpoint), model.labels());
    }
  }

  private static List<float[]> features(List<Example> batch) {
    return batch.stream().map(Example::features).toList();
  }

  private static List<Metadata> labels(List<Example> batch) {
    return batch.stream().map(Example::labels).toList();
  }

  private static Tensor stack(Tape tape, List<float[]> rows) {
    return Tensor.concat(0, rows.stream().map(row -> tape.constant(row, 1, row.length)).toList());
  }

  private static float[] statistics(Checkpoint checkpoint, String[] tensors) {
    FloatBuffer statistics = FloatBuffer.allocate(StatNn.STATISTICS * tensors.length);
    for (String name : tensors) {
      statistics.put(StatNn.statistics(checkpoint.tensor(name).orElseThrow().toFloats()));
    }
    return statistics.array();
  }
}

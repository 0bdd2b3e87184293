package io.kindred.eval.experiment.models;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.mvprobe.MvProbe;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A way to rank models.
 *
 * @param distances gives {@link Fold#distances}; throws {@link KindredException} if it cannot take
 *     the zoo
 */
record Contender(String name, BiFunction<Fold, TrainingSettings, double[][]> distances) {
  private static final int PROBES = 256;

  /** Every registered model encoder, then lineage and the baselines. */
  static List<Contender> all() {
    List<Contender> all = new ArrayList<>();
    for (EncoderType type : Encoders.all()) {
      if (type instanceof ModelEncoderType forModels) {
        all.add(trained(type.name(), forModels));
      }
    }
    all.add(
        new Contender(
            "lineage",
            (fold, settings) ->
                fold.distances(
                    network -> ModelSketch.of(NetworkCheckpoints.of(network)),
                    (query, item) -> -Lineage.compare(query, item).score())));
    all.add(
        new Contender(
            "raw cosine",
            (fold, settings) ->
                fold.distances(NeuralNetwork::flattened, Contender::cosineDistance)));
    all.add(
        new Contender(
            "weight statistics", (fold, settings) -> standardised(fold, Contender::statistics)));
    all.add(trained("weight statistics, trained (StatNN)", new StatNn()));
    all.add(
        new Contender(
            "outputs on random inputs",
            (fold, settings) ->
                fold.distances(network -> outputs(network, settings.seed()), Contender::l1)));
    return all;
  }

  /** Ranks as a search does: by the L1 distance of the quantised embeddings. */
  private static Contender trained(String name, ModelEncoderType type) {
    return new Contender(
        name,
        (fold, settings) -> {
          Encoder<Checkpoint> encoder = train(type, fold, settings);
          return fold.distances(
              network -> encoder.encode(NetworkCheckpoints.of(network)).coordinates(),
              (query, item) -> query.distanceTo(item, encoder.similarity().cost()));
        });
  }

  private static Encoder<Checkpoint> train(
      ModelEncoderType type, Fold fold, TrainingSettings settings) {
    UnaryOperator<List<LabelledNetwork>> labelled =
        models ->
            models.stream()
                .map(
                    model ->
                        new LabelledNetwork(
                            model.network(),
                            type.needsLabels()
                                ? Metadata.of(Map.of(Fold.CLASS, Fold.classOf(model)))
                                : Metadata.EMPTY))
                .toList();
    if (type instanceof WeightSpaceEncoderType inMemory) {
      return inMemory.trainOn(
          new Split<>(
              labelled.apply(fold.collection().training()),
              labelled.apply(fold.collection().validation())),
          settings);
    }
    List<LabelledModel> models =
        labelled.apply(fold.gallery()).stream()
            .map(
                model ->
                    new LabelledModel(
                        model.network().source(),
                        () -> NetworkCheckpoints.of(model.network()),
                        model.labels()))
            .toList();
    TrainingSettings plain =
        TrainingSettings.seeded(settings.seed())
            .withBackend(settings.backend())
            .withProgress(settings.progress());
    return type.train(
        models,
        type instanceof MvProbe ? wholeNetwork(plain, fold.gallery().get(0).network()) : plain);
  }

  /** MVProbe's variant for small networks, as one matrix means nothing across seeds. */
  private static TrainingSettings wholeNetwork(TrainingSettings settings, NeuralNetwork example) {
    Activation hidden = example.layers().get(0).activation();
    return hidden.kind() == Activation.Kind.SINE
        ? settings.withOption("network", "sine").withOption("frequency", hidden.factor())
        : settings.withOption("network", "relu");
  }

  /** L1 over features in units of their deviation in the gallery. A missing feature is zero. */
  private static double[][] standardised(Fold fold, Function<NeuralNetwork, float[]> features) {
    List<float[]> gallery =
        fold.gallery().stream().map(model -> features.apply(model.network())).toList();
    int length = gallery.stream().mapToInt(row -> row.length).max().orElseThrow();
    double[] deviations = new double[length];
    Arrays.setAll(
        deviations,
        i ->
            Math.sqrt(
                StatUtils.populationVariance(
                    gallery.stream().mapToDouble(row -> i < row.length ? row[i] : 0).toArray())));
    return fold.distances(
        network -> {
          float[] row = Arrays.copyOf(features.apply(network), length);
          return Weights.generate(i -> deviations[i] > 0 ? row[i] / deviations[i] : 0, length)
              .toFloats();
        },
        Contender::l1);
  }

  private static float[] statistics(NeuralNetwork network) {
    FloatBuffer all = FloatBuffer.allocate(network.weights().size() * StatNn.STATISTICS);
    network.weights().forEach(each -> all.put(StatNn.statistics(each.toFloats())));
    return all.array();
  }

  /** What the network gives for seeded inputs from -1 to 1; for an image network, its pixels. */
  private static float[] outputs(NeuralNetwork network, long seed) {
    Random random = new Random(seed);
    Weights inputs =
        Weights.generate(i -> 2 * random.nextDouble() - 1, network.input().batched(PROBES));
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return TapeForward.run(network, tape.constant(inputs.toFloats(), inputs.shape()))
          .output()
          .toFloats();
    }
  }

  private static double l1(float[] first, float[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += Math.abs(first[i] - second[i]);
    }
    return sum;
  }

  /** The shorter vector counts as padded with zeros. */
  private static double cosineDistance(float[] first, float[] second) {
    return 1 - dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second));
  }

  private static double dot(float[] first, float[] second) {
    double sum = 0;
    for (int i = 0; i < Math.min(first.length, second.length); i++) {
      sum += (double) first[i] * second[i];
    }
    return sum;
  }
}

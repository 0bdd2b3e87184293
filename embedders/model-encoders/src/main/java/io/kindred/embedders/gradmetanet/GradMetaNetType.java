package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.train.Standardiser;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import io.kindred.storage.InputException;
import java.util.List;

/**
 * Trains and reads the encoder {@code gradmetanet}. Version 1 of its file holds:
 *
 * <pre>
 * settings  width, layers, neuron.layers, heads, byLayer, byInput; inputs and seed, of the
 *           fixed inputs; channels
 * arrays    scales: a mean and a deviation for each channel of the inputs, the outputs and each
 *           hidden layer
 * </pre>
 */
public final class GradMetaNetType extends WeightSpaceEncoderType {
  private static final int MAX_NEURONS = 10_000;
  private static final int MAX_OUTPUTS = 1000;
  private static final int MAX_EPOCHS = 100;
  private static final int MAX_BATCH = 8;

  /** The neurons that default training passes through, which take about half a minute. */
  private static final double WORK = 800_000;

  private static final double NEURONS_IN_BATCH = 1200;

  /** The most tokens times neurons, as each token is a row of the set. */
  private static final int MAX_TOKEN_NEURONS = 20_000;

  private static final EncoderOption<Integer> INPUTS =
      EncoderOption.integer(
          "inputs", 32, new Range(1, 1024), "the fixed inputs at which gradients are taken");
  private static final EncoderOption<Boolean> ATTENTION =
      EncoderOption.flag("attention", false, "GradMetaNet++, which costs several times as much");
  private static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 32, new Range(1, 1024), "the width of a neuron's state")
          .defaultWhere(options -> options.get(ATTENTION), 16)
          .noting("16 with attention");
  private static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer(
          "layers", 2, new Range(1, 1024), "the layers before the inputs are pooled");
  private static final EncoderOption<Integer> NEURON_LAYERS =
      EncoderOption.integer(
          "neuron.layers", 1, new Range(0, 1024), "the layers after the inputs are pooled");
  private static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 1, new Range(1, Integer.MAX_VALUE), "the heads of attention");
  private static final EncoderOption<Mean> MEAN =
      EncoderOption.choice(
          "mean", Mean.LAYERS, "what gets an equal share in a mean over all neurons");
  private static final EncoderOption<Readout> READOUT =
      EncoderOption.choice(
          "readout",
          Readout.INPUTS,
          "invariant is the paper's head alone, which ignores the order of the inputs");

  private enum Mean {
    LAYERS,
    NEURONS
  }

  private enum Readout {
    INPUTS,
    INVARIANT
  }

  @Override
  public String name() {
    return "gradmetanet";
  }

  @Override
  public String accepts() {
    return "runnable networks of up to %d neurons".formatted(MAX_NEURONS);
  }

  @Override
  public String description() {
    return "a network's behaviour, seen through its gradients; stores its Fisher sensitivity";
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return List.of(INPUTS, WIDTH, LAYERS, NEURON_LAYERS, ATTENTION, HEADS, MEAN, READOUT);
  }

  @Override
  public void requireSupported(NeuralNetwork network) {
    NeuronLayout layout = NeuronLayout.of(network);
    require(network, "neurons", layout.neurons(), MAX_NEURONS);
    require(network, "outputs", network.output().size(), MAX_OUTPUTS);
    if (!layout.blocks().isEmpty()) {
      long cells = (long) layout.neurons() * network.output().positions();
      require(network, "tokens times neurons", cells, MAX_TOKEN_NEURONS);
    }
  }

  private void require(NeuralNetwork network, String what, long count, int limit) {
    if (count > limit) {
      throw new InputException(
          network.source(),
          "it has %d %s, and %s takes at most %d".formatted(count, what, name(), limit));
    }
  }

  @Override
  protected boolean configuresOnValidation() {
    return true;
  }

  @Override
  protected void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {

    boolean attention = ATTENTION.valueIn(settings);
    GradientEmbedder.Probes probes =
        new GradientEmbedder.Probes(INPUTS.valueIn(settings), settings.seed());
    FactorScales scales = FactorScales.fit(training.stream().map(probes::gradients).toList());
    file.setting("width", WIDTH.valueIn(settings))
        .setting("layers", LAYERS.valueIn(settings))
        .setting("neuron.layers", NEURON_LAYERS.valueIn(settings))
        .setting("heads", attention ? HEADS.valueIn(settings) : 0)
        .setting("byLayer", MEAN.valueIn(settings) == Mean.LAYERS)
        .setting("byInput", READOUT.valueIn(settings) == Readout.INPUTS)
        .setting("inputs", probes.count())
        .setting("seed", probes.seed())
        .setting("channels", scales.channels())
        .array("scales", scales.standardiser().toFloats());
  }

  @Override
  protected WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    return new GradientEmbedder(
        parameters,
        new GradMetaNet.Size(
            file.intSetting("width"),
            file.intSetting("layers"),
            file.intSetting("neuron.layers"),
            file.intSetting("heads"),
            file.booleanSetting("byLayer")),
        new GradientEmbedder.Probes(file.intSetting("inputs"), file.longSetting("seed")),
        new FactorScales(
            file.intSetting("channels"), Standardiser.fromFloats(file.array("scales").values())),
        file.booleanSetting("byInput"));
  }

  @Override
  protected TrainingDefaults usualDefaults() {
    return TrainingDefaults.USUAL.withRate(5e-3).withBatch(MAX_BATCH).withEpochs(MAX_EPOCHS);
  }

  @Override
  protected TrainingDefaults defaults(List<NeuralNetwork> training) {
    double neurons =
        training.stream().mapToInt(each -> NeuronLayout.of(each).neurons()).average().orElseThrow();
    return usualDefaults()
        .withBatch((int) Math.max(1, Math.min(MAX_BATCH, NEURONS_IN_BATCH / neurons)))
        .withEpochs((int) Math.max(1, Math.min(MAX_EPOCHS, WORK / neurons / training.size())));
  }
}

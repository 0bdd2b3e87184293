package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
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

  /** The neurons that default training passes through, which take about half a minute. */
  private static final double WORK = 800_000;

  private static final double NEURONS_IN_BATCH = 1200;

  /** The most tokens times neurons, as each token is a row of the set. */
  private static final int MAX_TOKEN_NEURONS = 20_000;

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
  protected List<String> options() {
    return List.of(
        "inputs", "width", "layers", "neuron.layers", "attention", "heads", "mean", "readout");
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
    TrainingSettings.Range sizes = new TrainingSettings.Range(1, 1024);
    boolean attention = settings.booleanOption("attention", false);
    GradientEmbedder.Probes probes =
        new GradientEmbedder.Probes(settings.intOption("inputs", 32, sizes), settings.seed());
    FactorScales scales = FactorScales.fit(training.stream().map(probes::gradients).toList());
    file.setting("width", settings.intOption("width", attention ? 16 : 32, sizes))
        .setting("layers", settings.intOption("layers", 2, sizes))
        .setting(
            "neuron.layers",
            settings.intOption("neuron.layers", 1, new TrainingSettings.Range(0, 1024)))
        .setting("heads", attention ? settings.intOption("heads", 1) : 0)
        .setting("byLayer", settings.choiceOption("mean", "layers", "neurons").equals("layers"))
        .setting(
            "byInput", settings.choiceOption("readout", "inputs", "invariant").equals("inputs"))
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
  protected TrainingDefaults defaults(List<NeuralNetwork> training) {
    double neurons =
        training.stream().mapToInt(each -> NeuronLayout.of(each).neurons()).average().orElseThrow();
    return TrainingDefaults.USUAL
        .withRate(5e-3)
        .withBatch((int) Math.max(1, Math.min(8, NEURONS_IN_BATCH / neurons)))
        .withEpochs((int) Math.max(1, Math.min(MAX_EPOCHS, WORK / neurons / training.size())));
  }
}

package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import io.kindred.storage.InputException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Trains and reads the encoders {@code ng-gnn} and {@code ng-transformer}. Version 1 of their files
 * holds what {@link GraphSpace#configure} lists, and the setting {@code augment}.
 */
public sealed class NeuralGraphType extends WeightSpaceEncoderType {
  /** The provider of {@code ng-gnn}. */
  public static final class Gnn extends NeuralGraphType {
    public Gnn() {
      super(GraphKind.GNN);
    }
  }

  /** The provider of {@code ng-transformer}. */
  public static final class Transformer extends NeuralGraphType {
    public Transformer() {
      super(GraphKind.TRANSFORMER);
    }
  }

  private static final int MAX_OUTPUTS = 128;
  private static final int MAX_EPOCHS = 60;
  private static final int MAX_BATCH = 8;

  /** The links that default training passes through, which take about half a minute. */
  private static final double WORK = 7_000_000;

  private static final double LINKS_IN_BATCH = 16_000;

  private static final EncoderOption<Boolean> AUGMENT =
      EncoderOption.flag(
          "augment",
          false,
          "turns the image of a two-coordinate INR by up to 10 degrees, and shifts it by up to 0.1");

  private final GraphKind kind;

  public NeuralGraphType(GraphKind kind) {
    this.kind = kind;
  }

  @Override
  public String name() {
    return kind.label();
  }

  @Override
  public String accepts() {
    return kind == GraphKind.GNN
        ? "runnable networks of up to %d edges".formatted(GraphKind.MAX_EDGES)
        : "runnable networks of up to %d neurons".formatted(GraphKind.MAX_TRANSFORMER_NODES);
  }

  @Override
  public String description() {
    return kind == GraphKind.GNN
        ? "a graph network over neurons and weights, for small networks of mixed architecture"
        : "a transformer over a network's neurons, for mixed architectures";
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return Stream.of(
            GraphOptions.options(kind),
            NeuralGraphLayout.OPTIONS,
            List.<EncoderOption<?>>of(PositionTable.DEPTH, AUGMENT))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void requireSupported(NeuralNetwork network) {
    if (network.weightedLayers().isEmpty()) {
      throw new InputException(network.source(), "it has no weights for " + name() + " to read");
    }
    if (network.output().units() > MAX_OUTPUTS) {
      throw new InputException(
          network.source(),
          "it has %d outputs, and %s takes at most %d"
              .formatted(network.output().units(), name(), MAX_OUTPUTS));
    }
    kind.requireFits(plainGraph(network));
  }

  @Override
  protected boolean configuresOnValidation() {
    return true;
  }

  @Override
  protected void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    boolean augment = AUGMENT.valueIn(settings);
    if (augment) {
      training.forEach(ImageMotion::requireImage);
    }
    GraphSpace.configure(kind, training, settings, file.setting("augment", augment));
  }

  @Override
  protected WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    return new GraphEmbedder(
        parameters, GraphSpace.read(kind, file), file.booleanSetting("augment"));
  }

  @Override
  protected TrainingDefaults usualDefaults() {
    return TrainingDefaults.USUAL.withRate(3e-3).withBatch(MAX_BATCH).withEpochs(MAX_EPOCHS);
  }

  @Override
  protected TrainingDefaults defaults(List<NeuralNetwork> training) {
    double links =
        training.stream().mapToLong(each -> kind.links(plainGraph(each))).average().orElseThrow();
    return usualDefaults()
        .withBatch((int) Math.max(1, Math.min(MAX_BATCH, LINKS_IN_BATCH / links)))
        .withEpochs(
            (int) Math.max(1, Math.min(MAX_EPOCHS, Math.rint(WORK / links / training.size()))));
  }

  private static NeuralGraph plainGraph(NeuralNetwork network) {
    return NeuralGraph.of(
        network, NeuralGraphLayout.of(List.of(network), TrainingSettings.seeded(0)));
  }
}

package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.storage.KindredException;
import java.util.List;

/**
 * The size of a model, and the features that it reads.
 *
 * @param width of a node's state
 * @param heads of NG-T's attention
 * @param poolLayers whether an embedding holds each layer's mean node beside the output nodes
 */
public record GraphOptions(
    GraphKind kind,
    int width,
    int edgeWidth,
    int layers,
    int heads,
    double dropout,
    boolean poolLayers,
    Features features) {

  /** Graphs with more links than this get a smaller model by default. */
  private static final int LARGE = 4000;

  /** Inputs of more values than this get fewer probes by default, as each is a costly pass. */
  private static final int LARGE_INPUT = 256;

  private static final int LARGE_WIDTH = 16;
  private static final int FEW_LAYERS = 2;
  private static final int FEW_PROBES = 16;

  private static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 32, new Range(2, 1024), "the width of a node's state")
          .noting(LARGE_WIDTH + " for large networks");
  private static final EncoderOption<Integer> HEADS =
      EncoderOption.integer(
          "heads", 4, new Range(1, Integer.MAX_VALUE), "the heads of ng-transformer's attention");
  private static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "the dropout of node states");
  private static final EncoderOption<Pooling> POOLING =
      EncoderOption.choice(
          "pooling",
          Pooling.OUTPUTS,
          "layers adds each layer's mean node to the embedding, which predicts accuracy better and retrieves worse");
  private static final EncoderOption<Integer> PROBES =
      EncoderOption.integer(
              "probes", 64, new Range(0, 1024), "learned inputs, whose activations join the nodes")
          .noting(
              "%d for inputs of over %d values, and 0 if their sizes differ"
                  .formatted(FEW_PROBES, LARGE_INPUT));
  private static final EncoderOption<Integer> FREQUENCIES =
      EncoderOption.integer(
          "frequencies", 0, new Range(0, 1024), "the Fourier features of each value");
  private static final EncoderOption<Boolean> REVERSED =
      EncoderOption.flag(
          "reversed",
          true,
          "whether an edge has the feature E^T; without this and undirected, messages only go forwards");
  private static final EncoderOption<Boolean> UNDIRECTED =
      EncoderOption.flag("undirected", true, "whether an edge has the feature E + E^T");
  private static final EncoderOption<Boolean> POSITIONS =
      EncoderOption.flag("positions", true, "whether a node's place is embedded");
  private static final EncoderOption<Boolean> ACTIVATIONS =
      EncoderOption.flag("activations", true, "whether a node's activation is embedded");

  private enum Pooling {
    OUTPUTS,
    LAYERS
  }

  /**
   * What nodes and edges start from (section 2.4).
   *
   * @param probes the number of learned inputs
   * @param frequencies of the Fourier features of each value
   * @param sigma the deviation of those frequencies
   * @param reversed whether an edge also has the feature {@code E^T}
   * @param undirected whether it has {@code E + E^T}
   */
  public record Features(
      int probes,
      int frequencies,
      double sigma,
      boolean reversed,
      boolean undirected,
      boolean positions,
      boolean activations) {
    /** Whether each edge has a twin that runs backwards. */
    boolean twoWay() {
      return reversed || undirected;
    }
  }

  public GraphOptions {
    if (kind == GraphKind.TRANSFORMER && (heads < 1 || width % heads != 0)) {
      throw new KindredException(heads + " heads do not divide a width of " + width);
    }
    if (!(dropout >= 0 && dropout < 1)) {
      throw new KindredException("the option dropout must be below 1, not " + dropout);
    }
  }

  static List<EncoderOption<?>> options(GraphKind kind) {
    return List.of(
        WIDTH,
        edgeWidth(kind),
        layers(kind),
        HEADS,
        DROPOUT,
        POOLING,
        PROBES,
        FREQUENCIES,
        sigma(kind),
        REVERSED,
        UNDIRECTED,
        POSITIONS,
        ACTIVATIONS);
  }

  private static EncoderOption<Integer> edgeWidth(GraphKind kind) {
    return EncoderOption.integer(
        "edge.width",
        kind == GraphKind.GNN ? 16 : 8,
        new Range(2, 1024),
        "the width of an edge's state");
  }

  private static EncoderOption<Integer> layers(GraphKind kind) {
    EncoderOption<Integer> few =
        EncoderOption.integer(
            "layers", FEW_LAYERS, new Range(1, 64), "the rounds of messages or attention");
    return kind == GraphKind.GNN
        ? few.withDefault(3).noting(FEW_LAYERS + " for large networks")
        : few;
  }

  private static EncoderOption<Double> sigma(GraphKind kind) {
    return EncoderOption.number(
        "sigma", kind == GraphKind.GNN ? 3 : 1, "the deviation of the Fourier frequencies");
  }

  /** The options in the settings, with defaults that suit the graphs. */
  static GraphOptions of(GraphKind kind, List<NeuralGraph> graphs, TrainingSettings settings) {
    boolean large = graphs.stream().mapToLong(kind::links).average().orElse(0) > LARGE;

    boolean oneInput =
        graphs.stream().map(graph -> graph.network().input().size()).distinct().count() == 1;
    boolean largeInput = graphs.get(0).network().input().size() > LARGE_INPUT;
    EncoderOption<Integer> usualProbes = largeInput ? PROBES.withDefault(FEW_PROBES) : PROBES;
    int probes = (oneInput ? usualProbes : PROBES.withDefault(0)).valueIn(settings);
    if (probes > 0 && !oneInput) {
      throw new KindredException("probes need networks of one input size; use --set probes=0");
    }
    return new GraphOptions(
        kind,
        (large ? WIDTH.withDefault(LARGE_WIDTH) : WIDTH).valueIn(settings),
        edgeWidth(kind).valueIn(settings),
        (large ? layers(kind).withDefault(FEW_LAYERS) : layers(kind)).valueIn(settings),
        HEADS.valueIn(settings),
        DROPOUT.valueIn(settings),
        POOLING.valueIn(settings) == Pooling.LAYERS,
        new Features(
            probes,
            FREQUENCIES.valueIn(settings),
            sigma(kind).valueIn(settings),
            REVERSED.valueIn(settings),
            UNDIRECTED.valueIn(settings),
            POSITIONS.valueIn(settings),
            ACTIVATIONS.valueIn(settings)));
  }

  static GraphOptions read(GraphKind kind, EncoderFile file) {
    return new GraphOptions(
        kind,
        file.intSetting("width"),
        file.intSetting("edge.width"),
        file.intSetting("layers"),
        file.intSetting("heads"),
        file.doubleSetting("dropout"),
        file.booleanSetting("poolLayers"),
        new Features(
            file.intSetting("probes"),
            file.intSetting("frequencies"),
            file.doubleSetting("sigma"),
            file.booleanSetting("reversed"),
            file.booleanSetting("undirected"),
            file.booleanSetting("positions"),
            file.booleanSetting("activations")));
  }

  void write(EncoderFile.Builder file) {
    file.setting("width", width)
        .setting("edge.width", edgeWidth)
        .setting("layers", layers)
        .setting("heads", heads)
        .setting("dropout", dropout)
        .setting("poolLayers", poolLayers)
        .setting("probes", features.probes)
        .setting("frequencies", features.frequencies)
        .setting("sigma", features.sigma)
        .setting("reversed", features.reversed)
        .setting("undirected", features.undirected)
        .setting("positions", features.positions)
        .setting("activations", features.activations);
  }
}

package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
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
  static final List<String> NAMES =
      List.of(
          "width",
          "edge.width",
          "layers",
          "heads",
          "dropout",
          "pooling",
          "probes",
          "frequencies",
          "sigma",
          "reversed",
          "undirected",
          "positions",
          "activations");

  private static final TrainingSettings.Range WIDTHS = new TrainingSettings.Range(2, 1024);
  private static final TrainingSettings.Range COUNTS = new TrainingSettings.Range(0, 1024);

  /** Graphs with more links than this get a smaller model by default. */
  private static final int LARGE = 4000;

  /** Inputs of more values than this get fewer probes by default, as each is a costly pass. */
  private static final int LARGE_INPUT = 256;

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

  /** The options in the settings, with defaults that suit the graphs. */
  static GraphOptions of(GraphKind kind, List<NeuralGraph> graphs, TrainingSettings settings) {
    boolean large = graphs.stream().mapToLong(kind::links).average().orElse(0) > LARGE;
    boolean gnn = kind == GraphKind.GNN;
    boolean oneInput =
        graphs.stream().map(graph -> graph.network().input().size()).distinct().count() == 1;
    int usualProbes = graphs.get(0).network().input().size() > LARGE_INPUT ? 16 : 64;
    int probes = settings.intOption("probes", oneInput ? usualProbes : 0, COUNTS);
    if (probes > 0 && !oneInput) {
      throw new KindredException("probes need networks of one input size; use --set probes=0");
    }
    return new GraphOptions(
        kind,
        settings.intOption("width", large ? 16 : 32, WIDTHS),
        settings.intOption("edge.width", gnn ? 16 : 8, WIDTHS),
        settings.intOption("layers", gnn && !large ? 3 : 2, new TrainingSettings.Range(1, 64)),
        settings.intOption("heads", 4),
        settings.doubleOption("dropout", 0),
        settings.choiceOption("pooling", "outputs", "layers").equals("layers"),
        new Features(
            probes,
            settings.intOption("frequencies", 0, COUNTS),
            settings.doubleOption("sigma", gnn ? 3 : 1),
            settings.booleanOption("reversed", true),
            settings.booleanOption("undirected", true),
            settings.booleanOption("positions", true),
            settings.booleanOption("activations", true)));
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

package io.kindred.embedders.mixer;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.partition.Partitioner;
import io.kindred.embedders.position.NodePositions;
import io.kindred.storage.KindredException;
import java.util.List;

/**
 * The {@code graph-mlp-mixer} encoder; see {@link MixerNetwork}. To predict, it is the paper's
 * starred model. One edit can reshuffle a partition, so to retrieve it takes one patch a node and
 * Graph ViT's attention, neither of which depends on an order.
 */
public final class GraphMlpMixer extends GraphNetworkType {
  /** The patches of a graph, and so its attention and its diffusion, grow with its nodes. */
  private static final int MOST_PATCHES = 1024;

  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 16, new Range(1, 1024), "of nodes and patches")
          .forPrediction(48);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer(
          "layers", 2, new Range(1, 32), "graph layers, and as many mixer layers");
  static final EncoderOption<Integer> PATCHES =
      EncoderOption.integer("patches", 0, new Range(0, MOST_PATCHES), "P; 0 for one a node")
          .forPrediction(32);
  static final EncoderOption<Partitioner> PARTITION =
      EncoderOption.choice("partition", Partitioner.MIN_CUT, "how the patches' cores are found");
  static final EncoderOption<Integer> HOPS =
      EncoderOption.integer("hops", 1, new Range(0, 8), "k, by which a core grows into a patch");
  static final EncoderOption<Double> EDGE_DROP =
      EncoderOption.share("edge-drop", 0, "the edges hidden from the partitioner in training")
          .forPrediction(0.3);
  static final EncoderOption<Integer> PARTITIONS =
      EncoderOption.integer(
          "partitions", 0, new Range(0, 1000), "how many to draw from in training; 0 for ever new");
  static final EncoderOption<PatchEncoder> PATCH_ENCODER =
      EncoderOption.choice("patch-encoder", PatchEncoder.GINE, "the network inside a patch");
  static final EncoderOption<Boolean> BATCH_NORM =
      EncoderOption.flag("batch-norm", false, "whether positions and graph layers are normalised")
          .forPrediction(true);
  static final EncoderOption<NodePositions.Kind> POSITION =
      EncoderOption.choice("position", NodePositions.Kind.RANDOM_WALK, "the nodes' encoding");
  static final EncoderOption<Integer> POSITION_SIZE =
      EncoderOption.integer("position-size", 8, new Range(1, 128), "its steps or eigenvectors")
          .forPrediction(20);
  static final EncoderOption<Integer> DIFFUSION =
      EncoderOption.integer(
          "diffusion", 8, new Range(0, 64), "the steps of the patches' encoding; 0 for none");
  static final EncoderOption<MixerLayer.Tokens> TOKENS =
      EncoderOption.choice("token-mixer", MixerLayer.Tokens.MLP, "what mixes the patches")
          .defaultWhere(options -> options.get(PATCHES) == 0, MixerLayer.Tokens.ATTENTION);
  static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 2, new Range(1, 64), "of any attention").forPrediction(4);
  static final EncoderOption<Boolean> FEEDBACK =
      EncoderOption.flag("feedback", true, "whether patches inform nodes: the starred model");
  static final EncoderOption<Boolean> LAST_NORM =
      EncoderOption.flag("last-norm", false, "whether patches are normalised before the readout")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  @Override
  public String name() {
    return "graph-mlp-mixer";
  }

  @Override
  public String description() {
    return "long-range structure: overlapping patches, encoded by a graph network and then mixed";
  }

  @Override
  public Accepts accepts(Options options) {
    int mostNodes = options.get(PATCHES) == 0 ? MOST_PATCHES : Integer.MAX_VALUE;
    Accepts any =
        Accepts.ANY
            .ignoringDirection()
            .upTo(Math.min(mostNodes, options.get(POSITION).mostNodes()));
    return options.get(PATCH_ENCODER) == PatchEncoder.GCN ? any.ignoringEdgeLabels() : any;
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        WIDTH,
        LAYERS,
        PATCHES,
        PARTITION,
        HOPS,
        EDGE_DROP,
        PARTITIONS,
        PATCH_ENCODER,
        BATCH_NORM,
        POSITION,
        POSITION_SIZE,
        DIFFUSION,
        TOKENS,
        HEADS,
        FEEDBACK,
        LAST_NORM,
        NetworkOptions.STRUCTURE.forPrediction(false));
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    boolean attends = options.get(TOKENS) == MixerLayer.Tokens.ATTENTION;
    if (!attends && options.get(PATCHES) == 0) {
      throw new KindredException(
          "the MLP token mixer needs a fixed number of patches; set patches, such as patches=16");
    }
    if (attends || options.get(PATCH_ENCODER) == PatchEncoder.TRANSFORMER) {
      options.requireMultiple(WIDTH, HEADS);
    }
    return new MixerNetwork(parameters, options, features);
  }
}

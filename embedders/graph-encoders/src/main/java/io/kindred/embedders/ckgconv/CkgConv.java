package io.kindred.embedders.ckgconv;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import java.util.List;
import java.util.function.UnaryOperator;

/** The {@code ckgconv} encoder; see {@link CkgNetwork}. */
public final class CkgConv extends GraphNetworkType {
  /** Where the degree, which a mean hides, is put back. */
  enum DegreeScaler {
    /** After the convolution: equation 7. */
    OUTPUT,
    /** Into the pair coordinates: equation 8. */
    COORDINATES,
    NONE
  }

  /** Which values a kernel may take. The positive ones are the paper's ablations. */
  enum Sign {
    SIGNED,
    SOFTMAX,
    SOFTPLUS
  }

  /** The most nodes where all pairs are worked on, or the Laplacian is decomposed. */
  private static final int MOST_NODES_DENSE = 256;

  /** Walking from every node takes quadratic time, even where few pairs are kept. */
  private static final int MOST_NODES_SPARSE = 4096;

  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 16, new Range(1, 1024), "d, of a node's state")
          .forPrediction(32);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer("layers", 2, new Range(1, 32), "blocks").forPrediction(3);
  static final EncoderOption<PairCoordinates> COORDINATES =
      EncoderOption.choice("coordinates", PairCoordinates.RANDOM_WALK, "of a pair of nodes");
  static final EncoderOption<Integer> ORDER =
      EncoderOption.integer("order", 4, new Range(1, 64), "K, the coordinates of a pair")
          .forPrediction(8);
  static final EncoderOption<Integer> HOPS =
      EncoderOption.integer("hops", 2, new Range(0, 1024), "the kernel's radius; 0 for all nodes")
          .forPrediction(0);
  static final EncoderOption<Boolean> RESCALE =
      EncoderOption.flag("rescale", false, "whether walk probabilities are multiplied by the nodes")
          .forPrediction(true);
  static final EncoderOption<Boolean> SPARSE =
      EncoderOption.flag(
          "sparse", false, "whether pairs that no walk joins share one kernel value");
  static final EncoderOption<Integer> KERNEL_WIDTH =
      EncoderOption.integer("kernel-width", 8, new Range(1, 256), "r, inside the kernel")
          .forPrediction(16);
  static final EncoderOption<Integer> KERNEL_BLOCKS =
      EncoderOption.integer("kernel-blocks", 1, new Range(0, 4), "B; 0 for a linear kernel");
  static final EncoderOption<Sign> KERNEL =
      EncoderOption.choice("kernel", Sign.SIGNED, "its values");
  static final EncoderOption<DegreeScaler> DEGREE_SCALER =
      EncoderOption.choice("degree-scaler", DegreeScaler.OUTPUT, "where the degree enters");
  static final EncoderOption<Boolean> BATCH_NORM =
      EncoderOption.flag("batch-norm", false, "whether stems, kernels and blocks normalise")
          .forPrediction(true);
  static final EncoderOption<Boolean> RESIDUAL =
      EncoderOption.flag("residual", true, "whether a block adds to its input");
  static final EncoderOption<Double> KERNEL_DROPOUT =
      EncoderOption.share("kernel-dropout", 0, "of the kernel's values").forPrediction(0.1);
  static final EncoderOption<Double> MLP_DROPOUT =
      EncoderOption.share("mlp-dropout", 0, "inside the kernel");
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "of a block's two branches");
  static final EncoderOption<Readout> POOLING =
      EncoderOption.choice("pooling", Readout.SUM, "the readout")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  @Override
  public String name() {
    return "ckgconv";
  }

  @Override
  public String description() {
    return "convolution with a continuous kernel: sees cycles and distant structure";
  }

  @Override
  public Accepts accepts(Options options) {
    boolean dense =
        (options.get(HOPS) == 0 && !options.get(SPARSE))
            || options.get(COORDINATES) == PairCoordinates.RESISTANCE;
    return Accepts.ANY.upTo(dense ? MOST_NODES_DENSE : MOST_NODES_SPARSE);
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(
        WIDTH,
        LAYERS,
        COORDINATES,
        ORDER,
        HOPS,
        RESCALE,
        SPARSE,
        KERNEL_WIDTH,
        KERNEL_BLOCKS,
        KERNEL,
        DEGREE_SCALER,
        BATCH_NORM,
        RESIDUAL,
        KERNEL_DROPOUT,
        MLP_DROPOUT,
        DROPOUT,
        POOLING);
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    if (options.get(SPARSE)
        && (options.get(HOPS) != 0
            || options.get(COORDINATES) != PairCoordinates.RANDOM_WALK
            || options.get(KERNEL) == Sign.SOFTMAX
            || options.get(DEGREE_SCALER) == DegreeScaler.COORDINATES)) {
      throw new KindredException(
          "the option sparse needs hops=0 and coordinates=random-walk, and goes with neither"
              + " kernel=softmax nor degree-scaler=coordinates");
    }
    return new CkgNetwork(parameters, options, features);
  }

  /** Batch normalisation, unless the options turn it off. */
  static UnaryOperator<Tensor> norm(Parameters parameters, Options options, int width) {
    return options.get(BATCH_NORM) ? new BatchNorm(parameters, width)::apply : x -> x;
  }
}

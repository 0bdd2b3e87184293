package io.kindred.embedders.monomial;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.NeuronPooling;
import io.kindred.embedders.nfn.PooledNorm;
import io.kindred.embedders.nfn.SizeLimits;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.KindredException;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The encoder {@code monomial-nfn}: monomial layers, the invariant layer, perhaps a tail of linear
 * NFN layers, mean pooling and an MLP. Version 1 of its file holds the settings {@code tail},
 * {@code tail.layers}, {@code tail.channels}, {@code tail.frequencies} and {@code fourier-scale},
 * and those of {@link MonomialShape}, {@link ChainReader} and {@link InvariantModel}.
 *
 * <p>Equal embeddings do not prove equal functions. Under scaling, a dense middle weight keeps only
 * its sign, and scaling a neuron's incoming weights alone goes unseen.
 */
public final class MonomialNfnType extends WeightSpaceEncoderType {
  private static final int MAX_PARAMETERS = 200_000;

  /** A layer has a square matrix whose side is its channels times the weights that it mixes. */
  private static final int MAX_MIXED = 256;

  private static final int MAX_MATRIX_SIDE = 4096;

  /** The weights that default training reads, in well under a minute. */
  private static final long BUDGET = 20_000_000;

  private static final int SINE_LAYERS = 2;
  private static final int SINE_CHANNELS = 16;
  private static final int SINE_FREQUENCIES = 8;

  private static final EncoderOption<Symmetry> TAIL =
      EncoderOption.choice("tail", Symmetry.HNP, "the form of the tail's layers");
  private static final EncoderOption<Integer> TAIL_LAYERS =
      EncoderOption.integer(
              "tail.layers", 0, new Range(0, 16), "the linear NFN layers after the invariant layer")
          .noting(SINE_LAYERS + " for sine networks");
  private static final EncoderOption<Integer> TAIL_CHANNELS =
      EncoderOption.integer(
              "tail.channels",
              5,
              new Range(1, MAX_MATRIX_SIDE),
              "the width of the tail's layers; wide networks allow less")
          .noting(SINE_CHANNELS + " for sine networks");
  private static final EncoderOption<Integer> TAIL_FREQUENCIES =
      EncoderOption.integer(
              "tail.frequencies",
              0,
              new Range(0, MAX_MATRIX_SIDE / 2),
              "the frequencies of a Fourier lift before the tail; wide networks allow fewer")
          .noting(SINE_FREQUENCIES + " for sine networks");
  private static final EncoderOption<Double> FOURIER_SCALE =
      EncoderOption.number("fourier-scale", 0.3, "the deviation of those frequencies");

  /** Only the pooled features of sine networks were found to need standardising. */
  private static final EncoderOption<Boolean> NORM =
      PooledNorm.OPTION.withDefault(false).noting("true for sine networks");

  @Override
  public String name() {
    return "monomial-nfn";
  }

  @Override
  public String accepts() {
    return "plain MLPs or CNNs of one depth, of up to %d weights".formatted(MAX_PARAMETERS);
  }

  @Override
  public String description() {
    return "embeds small MLPs or CNNs so that reordering, rescaling or negating neurons changes nothing";
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return Stream.of(
            MonomialShape.OPTIONS,
            List.<EncoderOption<?>>of(
                TAIL, TAIL_LAYERS, TAIL_CHANNELS, TAIL_FREQUENCIES, FOURIER_SCALE, NORM),
            InvariantModel.OPTIONS)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void requireSupported(NeuralNetwork network) {
    WeightSpace space = WeightSpace.of(network);
    Group.of(network);
    SizeLimits.require(network, network.parameterCount(), MAX_PARAMETERS, "parameters");
    SizeLimits.require(
        network,
        mixed(space),
        MAX_MIXED,
        "weights from its inputs to one neuron, or from one neuron to its outputs or to another neuron");
  }

  @Override
  protected TrainingDefaults usualDefaults() {
    return TrainingDefaults.USUAL.withBatch(8).withDecay(0).withEpochs(30);
  }

  @Override
  protected TrainingDefaults defaults(List<NeuralNetwork> training) {
    return SizeLimits.fit(usualDefaults(), training, BUDGET);
  }

  @Override
  protected String layoutOf(NeuralNetwork network) {
    return WeightSpace.of(network).toString();
  }

  @Override
  protected void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    MonomialShape shape = MonomialShape.of(training, settings);
    // Scales fitted to ReLU networks would depend on how their neurons happen to be scaled.
    ChainReader reader =
        ChainReader.fit(
            training,
            shape.group() == Group.SIGNS
                ? ChainReader.Scaling.MAGNITUDE
                : ChainReader.Scaling.NONE);
    // The widest layer that these networks allow, so that no option can exhaust the heap.
    int widest = MAX_MATRIX_SIDE / mixed(reader.space());
    int channels = Collections.max(shape.widths());
    if (channels > widest) {
      throw new KindredException(
          "%d channels are too many for networks of %s; take at most %d"
              .formatted(channels, reader.space(), widest));
    }
    shape.write(file);
    reader.write(file);
    boolean sine = shape.sine();
    InvariantModel.configure(settings.withOption(NORM.name(), NORM.valueIn(settings, sine)), file);
    EncoderOption<Integer> layers = sine ? TAIL_LAYERS.withDefault(SINE_LAYERS) : TAIL_LAYERS;
    EncoderOption<Integer> width = sine ? TAIL_CHANNELS.withDefault(SINE_CHANNELS) : TAIL_CHANNELS;
    EncoderOption<Integer> frequencies =
        sine ? TAIL_FREQUENCIES.withDefault(SINE_FREQUENCIES) : TAIL_FREQUENCIES;
    file.setting("tail", TAIL.valueIn(settings).name())
        .setting("tail.layers", layers.valueIn(settings))
        .setting("tail.channels", atMost(widest, width).valueIn(settings))
        .setting("tail.frequencies", atMost(widest / 2, frequencies).valueIn(settings))
        .setting("fourier-scale", FOURIER_SCALE.valueIn(settings));
  }

  private static EncoderOption<Integer> atMost(int limit, EncoderOption<Integer> option) {
    return option.requiring(value -> value <= limit, "at most " + limit + " for these networks");
  }

  @Override
  protected InvariantModel build(EncoderFile file, Parameters parameters) {
    ChainReader reader = ChainReader.read(file);
    WeightSpace space = reader.space();
    MonomialShape shape = MonomialShape.read(file);
    MonomialNfn body = new MonomialNfn(parameters.scope("monomial"), space, shape);
    InvariantLayer invariant =
        new InvariantLayer(parameters.scope("invariant"), space, shape.group(), body.channels());
    LinearNfn.Shape layers =
        LinearNfn.Shape.of(
                Symmetry.valueOf(file.textSetting("tail")),
                Collections.nCopies(
                    file.intSetting("tail.layers"), file.intSetting("tail.channels")))
            .withLift(file.intSetting("tail.frequencies"), file.doubleSetting("fourier-scale"));
    InvariantModel.Pooled tail =
        InvariantModel.Pooled.of(
            new LinearNfn(parameters.scope("tail"), space, body.channels(), layers),
            space,
            Symmetry.HNP,
            NeuronPooling.MEAN);
    Function<WeightFeatures, WeightFeatures> front = x -> invariant.apply(body.apply(x));
    return new InvariantModel(
        file,
        parameters,
        reader,
        new InvariantModel.Pooled(front.andThen(tail.features()), tail.width()));
  }

  /** The most weights that one of a layer's matrices mixes. */
  private static int mixed(WeightSpace space) {
    return IntStream.range(0, space.depth())
        .map(layer -> Symmetry.HNP.weightValues(space, layer))
        .max()
        .orElseThrow();
  }
}

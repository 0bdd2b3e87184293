package io.kindred.embedders.wskan;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.shapkan.EdgePruning;
import io.kindred.embedders.shapkan.PruneMethod;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A trained WS-KAN. It runs on {@code simd}, whatever trained it. Version 1 of its file holds:
 *
 * <pre>
 * settings  version; hidden, layers, positions, backward; kan.inputs, kan.outputs, kan.depth,
 *           kan.grid, kan.degree; labels, and if true those of Targets; mask, and if true cutOff
 * arrays    kan.ranges [depth, 2]; scales [depth * channels];
 *           those of VectorCodes and StoredWeights
 * </pre>
 */
public final class WsKanEncoder implements VectorEncoder<Checkpoint> {
  static final int VERSION = 1;

  private final EncoderFile file;
  private final GraphLayout layout;
  private final FeatureScales scales;
  private final WsKanPredictor.Heads heads;
  private final WsKanPredictor predictor;
  private final double cutOff;
  private final VectorCodes codes;

  WsKanEncoder(EncoderFile file, Device device) {
    if (file.intSetting("version") != VERSION) {
      throw new IllegalArgumentException(
          "it is version "
              + file.intSetting("version")
              + " of ws-kan, and this release reads "
              + VERSION);
    }
    this.file = file;
    layout = GraphLayout.read(file);
    scales = new FeatureScales(file.values("scales", layout.depth() * layout.channels()));
    heads =
        new WsKanPredictor.Heads(
            file.booleanSetting("labels") ? Optional.of(Targets.read(file)) : Optional.empty(),
            file.booleanSetting("mask"));
    cutOff = heads.mask() ? file.doubleSetting("cutOff") : 0;
    Parameters parameters = StoredWeights.read(file, device);
    predictor =
        new WsKanPredictor(
            parameters, new WsKanNetwork(parameters, layout, WsKanArchitecture.read(file)), heads);
    codes = VectorCodes.read(file);
  }

  /**
   * Beside {@code predicted.<target>} it gives {@code predicted.mask.kept}, the share of edges that
   * the mask keeps, and {@code refit.residual}, the share of the KAN's functions that the encoder's
   * grids could not hold.
   */
  @Override
  public Encoding encode(Checkpoint checkpoint) {
    GraphLayout.Refitted refitted =
        layout.graph(KanCheckpoints.read(checkpoint), checkpoint.source());
    WsKanPredictor.Prediction prediction = predict(refitted.graph(), checkpoint.source());
    Map<String, Object> more = new LinkedHashMap<>();
    if (heads.mask()) {
      float kept = MaskScores.keep(prediction.keepLogits(), cutOff).cardinality();
      more.put("predicted.mask.kept", kept / prediction.keepLogits().length);
    }
    more.put("refit.residual", Math.round(refitted.residual() * 1e4) / 1e4);
    Metadata labels =
        heads.labels().map(t -> t.predictions(prediction.outputs())).orElse(Metadata.EMPTY);
    return new Encoding(codes.coordinates(prediction.embedding()), labels.with(Metadata.of(more)));
  }

  /**
   * The edges to keep, in the order of {@link Kan#places}, from the parameters alone.
   *
   * @param source the KAN's name, for messages
   * @throws KindredException if the KAN does not fit, or no mask head was trained
   */
  public BitSet keep(Kan kan, String source) {
    if (!heads.mask()) {
      throw new KindredException(
          "this ws-kan encoder has no mask head; train it without --set mask=false");
    }
    return MaskScores.keep(predict(layout.graph(kan, source).graph(), source).keepLogits(), cutOff);
  }

  private WsKanPredictor.Prediction predict(KanGraph graph, String source) {
    WsKanPredictor.Prediction prediction = predictor.predict(scales.apply(graph));
    if (!Arrays.stream(NumberTables.doubles(prediction.embedding())).allMatch(Double::isFinite)) {
      throw new InputException(
          source, "its functions are too large for the encoder's 32-bit arithmetic");
    }
    return prediction;
  }

  @Override
  public EncoderFile file() {
    return file;
  }

  @Override
  public Class<Checkpoint> input() {
    return Checkpoint.class;
  }

  @Override
  public Encoder<Checkpoint> on(Device device) {
    return new WsKanEncoder(file, device);
  }

  @Override
  public VectorCodes codes() {
    return codes;
  }

  /** Prunes the edges that the mask does not keep; {@code source} names the KAN in messages. */
  public PruneMethod pruning(String source) {
    return PruneMethod.edges((kan, examples) -> EdgePruning.mask(kan, keep(kan, source)));
  }
}

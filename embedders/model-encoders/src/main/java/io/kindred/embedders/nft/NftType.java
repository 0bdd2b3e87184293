package io.kindred.embedders.nft;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.NeuronPooling;
import io.kindred.embedders.nfn.SizeLimits;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.weightspace.SignFlips;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.List;
import java.util.stream.Stream;

/**
 * The encoder {@code nft}: a neural functional Transformer trained on labels. Version 1 of its file
 * holds the settings {@code pooling}, {@code latents} and {@code flips}, and those of {@link
 * NftShape}, {@link ChainReader} and {@link InvariantModel}.
 */
public final class NftType extends WeightSpaceEncoderType {
  /** The weights that default training reads, in about a minute. */
  private static final long BUDGET = 5_000_000;

  private static final EncoderOption<Invariance> POOLING =
      EncoderOption.choice(
          "pooling",
          Invariance.HNP,
          "means over the hidden neurons, means over all neurons, or attention");
  private static final EncoderOption<Integer> LATENTS =
      EncoderOption.integer("latents", 4, new Range(1, 256), "the queries of pooling=attention");

  /** How the blocks' result becomes invariant. */
  private enum Invariance {
    HNP,
    NP,
    ATTENTION
  }

  @Override
  public String name() {
    return "nft";
  }

  @Override
  public String accepts() {
    return "plain MLPs or CNNs of one depth, of up to %d weights".formatted(Nft.MAX_PARAMETERS);
  }

  @Override
  public String description() {
    return "attention over the weights of small MLPs or CNNs of one depth: predicts their labels";
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return Stream.of(
            NftShape.SETTINGS,
            InvariantModel.OPTIONS,
            List.<EncoderOption<?>>of(POOLING, LATENTS, ChainReader.SCALING, SignFlips.OPTION))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void requireSupported(NeuralNetwork network) {
    Nft.requireSupported(network);
  }

  @Override
  protected TrainingDefaults usualDefaults() {
    return TrainingDefaults.USUAL.withBatch(8).withRate(3e-3).withEpochs(30);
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
    NftShape.of(settings).write(file);
    InvariantModel.configure(settings, file);
    file.setting("pooling", POOLING.valueIn(settings).name());
    file.setting("latents", LATENTS.valueIn(settings));
    file.setting(SignFlips.OPTION.name(), SignFlips.OPTION.valueIn(settings));
    ChainReader.fit(training, ChainReader.SCALING.valueIn(settings)).write(file);
  }

  @Override
  protected WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    ChainReader reader = ChainReader.read(file);
    Nft body = new Nft(parameters, reader.space(), NftShape.read(file));
    InvariantModel.Pooled pooled =
        switch (Invariance.valueOf(file.textSetting("pooling"))) {
          case HNP ->
              InvariantModel.Pooled.of(body, reader.space(), Symmetry.HNP, NeuronPooling.MEAN);
          case NP ->
              InvariantModel.Pooled.of(body, reader.space(), Symmetry.NP, NeuronPooling.MEAN);
          case ATTENTION ->
              byAttention(parameters.scope("pooling"), body, file.intSetting("latents"));
        };
    return SignFlips.ifSet(file, new InvariantModel(file, parameters, reader, pooled));
  }

  private static InvariantModel.Pooled byAttention(Parameters parameters, Nft body, int latents) {
    CrossAttentionPooling pooling =
        new CrossAttentionPooling(
            parameters, latents, new Channels(body.channels(), body.channels()));
    return new InvariantModel.Pooled(
        x -> pooling.apply(body.apply(x)).reshape(x.batch(), -1), latents * body.channels());
  }
}

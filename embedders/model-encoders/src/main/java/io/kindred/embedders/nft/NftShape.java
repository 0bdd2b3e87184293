package io.kindred.embedders.nft;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.nfn.PositionEncodings;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/**
 * The sizes of a neural functional Transformer. An encoder file holds them under their options'
 * names.
 *
 * @param channels of each entry: twice the frequencies of the Fourier lift
 * @param hidden the width inside a block's MLP
 */
@PublicApi(Tier.ADVANCED)
public record NftShape(
    int channels,
    int blocks,
    int heads,
    int hidden,
    double fourierScale,
    float dropout,
    Terms terms,
    PositionEncodings.Kind encodings) {
  private static final EncoderOption<Integer> CHANNELS =
      EncoderOption.integer(
          "channels",
          32,
          new Range(2, 1024),
          "the width of each weight's state; even, and a multiple of the heads");
  private static final EncoderOption<Integer> BLOCKS =
      EncoderOption.integer("blocks", 2, new Range(1, 64), "the Transformer's blocks");
  private static final EncoderOption<Integer> HEADS =
      EncoderOption.integer("heads", 2, new Range(1, Integer.MAX_VALUE), "the heads of attention");
  private static final EncoderOption<Integer> HIDDEN =
      EncoderOption.integer("hidden", 64, new Range(1, 4096), "the width inside a block's MLP")
          .defaultingTo(options -> 2 * options.get(CHANNELS))
          .noting("twice the channels");
  private static final EncoderOption<Double> FOURIER_SCALE =
      EncoderOption.number("fourier-scale", 0.15, "the deviation of the Fourier frequencies");
  private static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "the dropout in attention and the blocks' MLPs");
  private static final EncoderOption<Terms> TERMS =
      EncoderOption.choice(
          "terms",
          Terms.FULL,
          "the terms of self-attention that are summed; fewer than all for an ablation");
  private static final EncoderOption<PositionEncodings.Kind> ENCODINGS =
      EncoderOption.choice(
          "encodings",
          PositionEncodings.Kind.ALL,
          "the position encodings; layers has none for inputs and outputs");

  /** The options that {@link #of} reads. */
  public static final List<EncoderOption<?>> SETTINGS =
      List.of(CHANNELS, BLOCKS, HEADS, HIDDEN, FOURIER_SCALE, DROPOUT, TERMS, ENCODINGS);

  /** The names of the {@link #SETTINGS}. */
  public static final List<String> OPTIONS = SETTINGS.stream().map(EncoderOption::name).toList();

  /** The terms of self-attention that are summed; fewer than all only for an ablation. */
  public enum Terms {
    FULL,
    ADJACENT,
    GLOBAL
  }

  /**
   * The shape that the options ask for.
   *
   * @throws KindredException if they do not fit together
   */
  public static NftShape of(TrainingSettings settings) {
    int channels = CHANNELS.valueIn(settings);
    int heads = HEADS.valueIn(settings);
    if (channels % 2 != 0 || channels % heads != 0) {
      throw new KindredException(
          "the option channels must be even and a multiple of the %d heads, not %d"
              .formatted(heads, channels));
    }

    return new NftShape(
        channels,
        BLOCKS.valueIn(settings),
        heads,
        HIDDEN.valueIn(settings),
        FOURIER_SCALE.valueIn(settings),
        DROPOUT.valueIn(settings).floatValue(),
        TERMS.valueIn(settings),
        ENCODINGS.valueIn(settings));
  }

  /** Reads what {@link #write} stored. */
  public static NftShape read(EncoderFile file) {
    return new NftShape(
        file.intSetting("channels"),
        file.intSetting("blocks"),
        file.intSetting("heads"),
        file.intSetting("hidden"),
        file.doubleSetting("fourier-scale"),
        (float) file.doubleSetting("dropout"),
        Terms.valueOf(file.textSetting("terms")),
        PositionEncodings.Kind.valueOf(file.textSetting("encodings")));
  }

  public void write(EncoderFile.Builder file) {
    file.setting("channels", channels)
        .setting("blocks", blocks)
        .setting("heads", heads)
        .setting("hidden", hidden)
        .setting("fourier-scale", fourierScale)
        .setting("dropout", (double) dropout)
        .setting("terms", terms.name())
        .setting("encodings", encodings.name());
  }
}

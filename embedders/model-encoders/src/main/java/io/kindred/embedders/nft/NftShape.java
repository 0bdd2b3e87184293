package io.kindred.embedders.nft;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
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
  /** The options that {@link #of} reads. */
  public static final List<String> OPTIONS =
      List.of(
          "channels",
          "blocks",
          "heads",
          "hidden",
          "fourier-scale",
          "dropout",
          "terms",
          "encodings");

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
    int channels = settings.intOption("channels", 32, new TrainingSettings.Range(2, 1024));
    int heads = settings.intOption("heads", 2);
    if (channels % 2 != 0 || channels % heads != 0) {
      throw new KindredException(
          "the option channels must be even and a multiple of the %d heads, not %d"
              .formatted(heads, channels));
    }
    float dropout = (float) settings.doubleOption("dropout", 0);
    if (dropout >= 1) {
      throw new KindredException("the option dropout must be below 1, not " + dropout);
    }
    return new NftShape(
        channels,
        settings.intOption("blocks", 2, new TrainingSettings.Range(1, 64)),
        heads,
        settings.intOption("hidden", 2 * channels, new TrainingSettings.Range(1, 4096)),
        settings.doubleOption("fourier-scale", 0.15),
        dropout,
        settings.enumOption("terms", Terms.FULL),
        settings.enumOption("encodings", PositionEncodings.Kind.ALL));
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

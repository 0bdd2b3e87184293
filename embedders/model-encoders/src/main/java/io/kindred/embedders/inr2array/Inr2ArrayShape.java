package io.kindred.embedders.inr2array;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.storage.KindredException;
import java.util.List;

/**
 * The sizes of everything in Inr2Array but its blocks. An encoder file holds them under their
 * options' names.
 *
 * @param latent the width of each patch's vector
 * @param decoder the width of the hypernetwork's hidden layers
 * @param siren the width of the two hidden layers of each generated SIREN
 * @param flips whether training negates random neurons, which leaves a SIREN's image as it is
 * @param mixup the alpha with which the classifier mixes its examples; 0 for none
 */
record Inr2ArrayShape(
    Body body,
    int latent,
    int decoder,
    int siren,
    boolean flips,
    int headBlocks,
    int headWidth,
    double mixup) {
  static final List<String> OPTIONS =
      List.of(
          "body", "latent", "decoder", "siren", "flips", "head.blocks", "head.width", "head.mixup");

  /** The equivariant layers before the pooling. */
  enum Body {
    NFT,
    NFN
  }

  static Inr2ArrayShape of(TrainingSettings settings) {
    TrainingSettings.Range widths = new TrainingSettings.Range(1, 1024);
    int headWidth = settings.intOption("head.width", 64, widths);
    if (headWidth % LatentClassifier.HEADS != 0) {
      throw new KindredException(
          "the option head.width must be a multiple of %d, not %d"
              .formatted(LatentClassifier.HEADS, headWidth));
    }
    return new Inr2ArrayShape(
        settings.enumOption("body", Body.NFT),
        settings.intOption("latent", 32, widths),
        settings.intOption("decoder", 64, widths),
        settings.intOption("siren", 16, new TrainingSettings.Range(1, 128)),
        settings.booleanOption("flips", true),
        settings.intOption("head.blocks", 2, new TrainingSettings.Range(1, 64)),
        headWidth,
        settings.doubleOption("head.mixup", 0.2));
  }

  static Inr2ArrayShape read(EncoderFile file) {
    return new Inr2ArrayShape(
        Body.valueOf(file.textSetting("body")),
        file.intSetting("latent"),
        file.intSetting("decoder"),
        file.intSetting("siren"),
        file.booleanSetting("flips"),
        file.intSetting("head.blocks"),
        file.intSetting("head.width"),
        file.doubleSetting("head.mixup"));
  }

  void write(EncoderFile.Builder file) {
    file.setting("body", body.name())
        .setting("latent", latent)
        .setting("decoder", decoder)
        .setting("siren", siren)
        .setting("flips", flips)
        .setting("head.blocks", headBlocks)
        .setting("head.width", headWidth)
        .setting("head.mixup", mixup);
  }
}

package io.kindred.embedders.inr2array;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.StoredSizes;
import io.kindred.embedders.weightspace.SignFlips;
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
  private static final EncoderOption<Body> BODY =
      EncoderOption.choice(
          "body", Body.NFT, "the layers before pooling: attention, or linear NP layers");
  private static final EncoderOption<Integer> LATENT =
      EncoderOption.integer("latent", 32, new Range(1, 1024), "the width of a patch's vector");
  private static final EncoderOption<Integer> DECODER =
      EncoderOption.integer("decoder", 64, new Range(1, 1024), "the width of the hypernetwork");
  private static final EncoderOption<Integer> SIREN =
      EncoderOption.integer("siren", 16, new Range(1, 128), "the width of each generated SIREN");
  private static final EncoderOption<Integer> HEAD_BLOCKS =
      EncoderOption.integer("head.blocks", 2, new Range(1, 64), "the classifier's blocks");
  private static final EncoderOption<Integer> HEAD_WIDTH =
      EncoderOption.integer("head.width", 64, new Range(1, 1024), "the classifier's width")
          .requiring(
              width -> width % LatentClassifier.HEADS == 0,
              "a multiple of " + LatentClassifier.HEADS);
  private static final EncoderOption<Double> MIXUP =
      EncoderOption.number(
          "head.mixup", 0.2, "the alpha with which the classifier mixes its examples; 0 for none");

  static final List<EncoderOption<?>> OPTIONS =
      List.of(BODY, LATENT, DECODER, SIREN, SignFlips.OPTION, HEAD_BLOCKS, HEAD_WIDTH, MIXUP);

  /** The equivariant layers before the pooling. */
  enum Body {
    NFT,
    NFN
  }

  static Inr2ArrayShape of(TrainingSettings settings) {

    return new Inr2ArrayShape(
        BODY.valueIn(settings),
        LATENT.valueIn(settings),
        DECODER.valueIn(settings),
        SIREN.valueIn(settings),
        SignFlips.OPTION.valueIn(settings),
        HEAD_BLOCKS.valueIn(settings),
        HEAD_WIDTH.valueIn(settings),
        MIXUP.valueIn(settings));
  }

  static Inr2ArrayShape read(EncoderFile file) {
    return new Inr2ArrayShape(
        Body.valueOf(file.textSetting("body")),
        file.intSetting("latent"),
        file.intSetting("decoder"),
        StoredSizes.read(file, "siren", SIREN),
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

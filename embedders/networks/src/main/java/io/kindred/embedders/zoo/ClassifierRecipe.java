package io.kindred.embedders.zoo;

import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.Activation;
import java.util.List;

/**
 * How the networks of {@link ClassifierModels} are made.
 *
 * @param side of the images
 * @param fixed whether depth and widths are always the same: MLPs with two hidden layers of 16, and
 *     CNNs with three convolutions of 8 channels, the mean of each channel and a dense layer
 * @param activations each network draws one
 * @param detectors whether each network tells one class from the others, and not all classes apart
 * @param checkpoints how many networks in a row are stages of one training run
 */
public record ClassifierRecipe(
    int side,
    Family family,
    boolean fixed,
    List<Activation> activations,
    boolean detectors,
    int checkpoints) {
  /** MLPs and CNNs of mixed depth, width and activation, on 7 by 7 pixels. */
  public static final ClassifierRecipe MIXED =
      new ClassifierRecipe(
          7,
          Family.MIXED,
          false,
          List.of(Activation.RELU, Activation.TANH, Activation.GELU, Activation.SIGMOID),
          false,
          1);

  private static final EncoderOption<Integer> SIDE =
      EncoderOption.integer(
          "side", MIXED.side, new Range(4, 32), "the pixels along each side of an image");
  private static final EncoderOption<Architecture> ARCHITECTURE =
      EncoderOption.choice("architecture", Architecture.MIXED, "whether depth and widths vary");
  private static final EncoderOption<Family> FAMILY =
      EncoderOption.choice("family", Family.MIXED, "the kind of network")
          .noting("mlp for a fixed architecture");
  private static final EncoderOption<ActivationChoice> ACTIVATION =
      EncoderOption.choice(
          "activation",
          ActivationChoice.MIXED,
          "the function between layers; mixed draws one for each network");
  private static final EncoderOption<Goal> TASK =
      EncoderOption.choice(
          "task", Goal.CLASSIFY, "tells all classes apart, or one class from the rest");
  private static final EncoderOption<Integer> CHECKPOINTS =
      EncoderOption.integer(
          "checkpoints", 1, new Range(1, 100), "the networks saved from each training run");

  static final List<EncoderOption<?>> OPTIONS =
      List.of(SIDE, FAMILY, ARCHITECTURE, ACTIVATION, TASK, CHECKPOINTS);

  private enum Architecture {
    MIXED,
    FIXED
  }

  private enum ActivationChoice {
    MIXED,
    RELU,
    TANH,
    GELU,
    SIGMOID
  }

  private enum Goal {
    CLASSIFY,
    DETECT
  }

  /** The kinds of network in a zoo. */
  public enum Family {
    MIXED,
    MLP,
    CNN
  }

  /** One architecture with one activation. */
  public static ClassifierRecipe fixed(Family family, Activation activation) {
    return new ClassifierRecipe(MIXED.side, family, true, List.of(activation), false, 1);
  }

  static ClassifierRecipe of(ZooSettings settings) {
    boolean fixed = settings.get(ARCHITECTURE) == Architecture.FIXED;
    EncoderOption<Family> oneFamily =
        FAMILY
            .withDefault(Family.MLP)
            .requiring(family -> family != Family.MIXED, "one of mlp, cnn");
    ActivationChoice activation = settings.get(ACTIVATION);
    return new ClassifierRecipe(
        settings.get(SIDE),
        settings.get(fixed ? oneFamily : FAMILY),
        fixed,
        MIXED.activations.stream()
            .filter(
                each ->
                    activation == ActivationChoice.MIXED
                        || each.toString().equalsIgnoreCase(activation.name()))
            .toList(),
        settings.get(TASK) == Goal.DETECT,
        settings.get(CHECKPOINTS));
  }

  public ClassifierRecipe withSide(int pixels) {
    return new ClassifierRecipe(pixels, family, fixed, activations, detectors, checkpoints);
  }

  public ClassifierRecipe asDetectors() {
    return new ClassifierRecipe(side, family, fixed, activations, true, checkpoints);
  }
}

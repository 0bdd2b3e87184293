package io.kindred.embedders.zoo;

import io.kindred.embedders.network.Activation;
import java.util.List;
import java.util.Locale;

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

  static final List<String> OPTIONS =
      List.of("side", "family", "architecture", "activation", "task", "checkpoints");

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
    boolean fixed = settings.choiceOption("architecture", "mixed", "fixed").equals("fixed");
    String family =
        fixed
            ? settings.choiceOption("family", "mlp", "cnn")
            : settings.choiceOption("family", "mixed", "mlp", "cnn");
    String activation =
        settings.choiceOption("activation", "mixed", "relu", "tanh", "gelu", "sigmoid");
    return new ClassifierRecipe(
        settings.intOption("side", MIXED.side, 4, 32),
        Family.valueOf(family.toUpperCase(Locale.ROOT)),
        fixed,
        MIXED.activations.stream()
            .filter(each -> activation.equals("mixed") || each.toString().equals(activation))
            .toList(),
        settings.choiceOption("task", "classify", "detect").equals("detect"),
        settings.intOption("checkpoints", 1, 1, 100));
  }

  public ClassifierRecipe withSide(int pixels) {
    return new ClassifierRecipe(pixels, family, fixed, activations, detectors, checkpoints);
  }

  public ClassifierRecipe asDetectors() {
    return new ClassifierRecipe(side, family, fixed, activations, true, checkpoints);
  }
}

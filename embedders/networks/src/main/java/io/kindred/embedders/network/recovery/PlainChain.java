package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.recovery.StoredLayer.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Guesses a network from the names and shapes of its tensors: each layer feeds the next. Shapes say
 * nothing of padding and pooling, so the usual arrangements are tried until one fits.
 */
final class PlainChain {
  /** Layers so named would often fit a chain by their shapes, and then compute something else. */
  private static final Pattern NO_CHAIN =
      Pattern.compile(
          "(?i)embed|att(n|ention)|lstm|gru|rnn|lora|downsample|shortcut|transpose|deconv|layer\\d+\\.\\d+\\.conv");

  /** The sides of MNIST's and CIFAR's images. */
  private static final List<Integer> SIDES = List.of(28, 32);

  /** Where the pools are. */
  private enum Pools {
    EACH("max pooling by 2 after each convolution"),
    LAST("max pooling by 2 after the last convolution"),
    PAIRS("max pooling by 2 after every second convolution"),
    NONE("no pooling"),
    GLOBAL("the mean of each channel after the last convolution");

    private final String phrase;

    Pools(String phrase) {
      this.phrase = phrase;
    }

    boolean halveAfter(int convolution, int count) {
      return this == EACH
          || (this == LAST && convolution == count)
          || (this == PAIRS && convolution % 2 == 0);
    }
  }

  private record Arrangement(Shape input, boolean padded, Pools pools) {}

  private final List<StoredLayer> stored;
  private final NetworkDescription description;
  private final int convolutions;

  PlainChain(List<StoredLayer> stored, NetworkDescription description) {
    this.stored = stored;
    this.description = description;
    convolutions = (int) stored.stream().filter(layer -> layer.rank() == 4).count();
  }

  /** The input of a network that starts with a dense layer. */
  static Optional<Shape> vectorInput(List<StoredLayer> stored) {
    return stored.stream()
        .filter(layer -> layer.rank() > 1)
        .findFirst()
        .filter(layer -> layer.rank() == 2)
        .map(layer -> Shape.of(layer.dense().inputs()));
  }

  Assembly assemble() {
    stored.forEach(PlainChain::requireSupported);
    if (convolutions == 0) {
      Shape input =
          vectorInput(stored)
              .orElseThrow(
                  () -> new IllegalArgumentException("it has no dense layer and no convolution"));
      return assemble(new Arrangement(description.input().orElse(input), false, Pools.NONE));
    }
    List<IllegalArgumentException> misfits = new ArrayList<>();
    for (Arrangement arrangement : arrangements()) {
      try {
        return assemble(arrangement);
      } catch (IllegalArgumentException misfit) {
        misfits.add(misfit);
      }
    }
    throw new IllegalArgumentException(
        "no usual padding and pooling fits its shapes; with the first tried, "
            + misfits.get(0).getMessage(),
        misfits.get(0));
  }

  private static void requireSupported(StoredLayer layer) {
    boolean normalises =
        layer.rank() == 1
            && (layer.has(Role.MEAN) || (layer.has(Role.WEIGHT) && layer.has(Role.BIAS)));
    if (NO_CHAIN.matcher(layer.name()).find()) {
      throw new IllegalArgumentException(
          "by its name, the layer '" + layer.name() + "' is no part of a plain chain");
    } else if (!normalises && layer.rank() != 2 && layer.rank() != 4) {
      throw new IllegalArgumentException(
          "the layer '" + layer.name() + "' is not dense, a 2-d convolution or a normalisation");
    }
  }

  private List<Arrangement> arrangements() {
    StoredLayer first =
        stored.stream().filter(layer -> layer.rank() == 4).findFirst().orElseThrow();
    int channels = first.convolution(window -> window).inputs();
    List<Shape> inputs =
        description
            .input()
            .map(List::of)
            .orElseGet(() -> SIDES.stream().map(side -> Shape.of(channels, side, side)).toList());
    List<Arrangement> arrangements = new ArrayList<>();
    for (Pools pools : Pools.values()) {
      for (Shape input : inputs) {
        arrangements.add(new Arrangement(input, false, pools));
        arrangements.add(new Arrangement(input, true, pools));
      }
    }
    return arrangements;
  }

  private Assembly assemble(Arrangement arrangement) {
    Assembly assembly = new Assembly(arrangement.input);
    recordAssumptions(assembly, arrangement);
    int convolved = 0;
    for (int i = 0; i < stored.size(); i++) {
      StoredLayer layer = stored.get(i);
      convolved += layer.rank() == 4 ? 1 : 0;
      try {
        add(layer, arrangement, assembly);
        if (i + 1 == stored.size()) {
          assembly.activate(description.output().orElse(Activation.IDENTITY));
        } else if (convolved > 0 && stored.get(i + 1).rank() > 1 && assembly.shape().isImage()) {
          assembly.activate(hidden());
          if (arrangement.pools.halveAfter(convolved, convolutions)) {
            assembly.add(Pooling.tiled(Pooling.Kind.MAX, 2));
          }
        } else if (stored.get(i + 1).rank() > 1 && (i > 0 || layer.rank() > 1)) {
          assembly.activate(hidden());
        }
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "the layer '" + layer.name() + "' does not fit a plain chain: " + e.getMessage(), e);
      }
    }
    return assembly;
  }

  private static void add(StoredLayer layer, Arrangement arrangement, Assembly assembly) {
    int units = assembly.shape().units();
    double epsilon = layer.inputsFirst() ? StoredLayer.KERAS_EPSILON : StoredLayer.EPSILON;
    if (layer.rank() == 4) {
      assembly.add(
          layer.convolution(window -> arrangement.padded ? window.same(assembly.shape()) : window));
    } else if (layer.rank() == 2) {
      if (assembly.shape().isImage() && arrangement.pools == Pools.GLOBAL) {
        assembly.add(Pooling.global(Pooling.Kind.AVERAGE, assembly.shape()));
      }
      if (layer.inputsFirst()) {
        assembly.flattenChannelsLast();
      } else {
        assembly.flatten();
      }
      assembly.add(layer.dense());
    } else {
      assembly.assume("each normalisation comes before its activation, with the usual epsilon");
      if (!layer.has(Role.MEAN)) {
        assembly.assume("gains without running statistics are layer normalisation");
      }
      assembly.add(
          layer.has(Role.MEAN) ? layer.batchNorm(units, epsilon) : layer.layerNorm(units, epsilon));
    }
  }

  private Activation hidden() {
    return description.activation().orElse(Activation.RELU);
  }

  private void recordAssumptions(Assembly assembly, Arrangement arrangement) {
    assembly.assume("each layer feeds only the next, in the order stored");
    if (description.activation().isEmpty()) {
      assembly.assume("relu between layers");
    }
    if (description.output().isEmpty()) {
      assembly.assume("no activation after the last layer");
    }
    if (convolutions > 0) {
      if (description.input().isEmpty()) {
        assembly.assume("an input of " + arrangement.input);
      }
      assembly.assume(
          "stride 1 and " + (arrangement.padded ? "padding that keeps the size" : "no padding"));
      assembly.assume(arrangement.pools.phrase);
    }
  }
}

package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Where the factors of a network's gradients lie among its neurons (sections 4 and B.1). In an MLP
 * each layer is a space with two channels, g and a. Layers that residual links tie together share
 * one space, with all their factors as its channels; a transformer's attention has four, {@code
 * g_Q, g_K, g_V} and its output.
 *
 * @param spaces the inputs first
 * @param blocks the parameters in the order of {@link NeuralNetwork#flattened}; empty if the
 *     factors of several positions had to be pooled, as for a convolution
 */
@PublicApi(Tier.ADVANCED)
public record NeuronLayout(List<Space> spaces, List<Factor> factors, List<Block> blocks) {
  /** What a space is to its network. */
  enum Role {
    INPUT(0),
    OUTPUT(1),
    HIDDEN(2);

    /** Stored encoders depend on it. */
    final int number;

    Role(int number) {
      this.number = number;
    }
  }

  /**
   * Neurons that share a symmetry.
   *
   * @param heads the equal runs of neurons that cannot be mixed; 1 but for attention
   */
  record Space(Role role, int first, int size, int heads) {}

  /** What a factor records. */
  enum Signal {
    ACTIVATION,
    /** The gradient at the pre-activation. */
    GRADIENT,
    /** The gradient at the activation, which stands in for that of the inputs. */
    INPUT_GRADIENT,
    /** The outputs before any softmax. */
    LOGIT,
    QUERY_GRADIENT,
    KEY_GRADIENT,
    VALUE_GRADIENT
  }

  /** One channel of one space, taken from a stage of the network. */
  record Factor(Signal signal, int stage, Space space, int channel) {}

  /**
   * A matrix or a vector of parameters.
   *
   * @param gradient g; empty for a normalisation, whose gradients the paper leaves out
   * @param activation a, for a matrix
   * @param variant tells apart blocks on the same neurons, such as query, key and value maps
   */
  record Block(Space rows, Optional<Factor> gradient, Optional<Factor> activation, int variant) {
    int columns() {
      return activation.map(factor -> factor.space.size).orElse(1);
    }
  }

  public static NeuronLayout of(NeuralNetwork network) {
    return new LayoutBuilder(network).build();
  }

  public int neurons() {
    return spaces.stream().mapToInt(Space::size).sum();
  }

  /** The space of the outputs, which residual links may tie to that of the inputs. */
  Space outputs() {
    return factors.get(factors.size() - 1).space;
  }

  /** The most channels of any space; the others are padded with zeros. */
  public int channels() {
    return factors.stream().mapToInt(Factor::channel).max().orElseThrow() + 1;
  }

  /** The number of the network's parameters. */
  public int parameters() {
    requireBlocks();
    return blocks.stream().mapToInt(block -> block.rows.size * block.columns()).sum();
  }

  /** The most blocks on the same neurons. */
  int variants() {
    return blocks.stream().mapToInt(Block::variant).max().orElse(0) + 1;
  }

  void requireBlocks() {
    if (blocks.isEmpty()) {
      throw new IllegalStateException("pooled factors do not say what single parameters get");
    }
  }

  /**
   * A number for each neuron's positional encoding: its own for an input or an output, and its
   * layer's, or its head's, for a hidden one. The three roles take turns on one counter, so their
   * numbers never meet and do not depend on each other's sizes.
   */
  int[] codes() {
    int[] codes = new int[neurons()];
    int hidden = 0;
    for (Space space : spaces) {
      for (int unit = 0; unit < space.size; unit++) {
        int turn = space.role == Role.HIDDEN ? hidden + unit * space.heads / space.size : unit;
        codes[space.first + unit] = turn * Role.values().length + space.role.number;
      }
      hidden += space.role == Role.HIDDEN ? space.heads : 0;
    }
    return codes;
  }

  /** For each neuron, the layer by which it is standardised: inputs, outputs, then each hidden. */
  int[] layers() {
    int[] layers = new int[neurons()];
    int hidden = Role.HIDDEN.number;
    for (Space space : spaces) {
      int layer = space.role == Role.HIDDEN ? hidden++ : space.role.number;
      Arrays.fill(layers, space.first, space.first + space.size, layer);
    }
    return layers;
  }
}

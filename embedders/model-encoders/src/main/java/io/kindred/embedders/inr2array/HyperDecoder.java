package io.kindred.embedders.inr2array;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns each latent vector into a whole SIREN, and draws that SIREN on the latent's own patch. It
 * is the hypernetwork of "Implicit Neural Representations with Periodic Activation Functions": an
 * MLP for each tensor, whose last layer starts so small that all SIRENs start alike.
 */
final class HyperDecoder {
  private record Generator(Mlp hidden, Parameter weight, Parameter bias, Weights target) {
    Tensor apply(Tensor latents) {
      Tape tape = latents.tape();
      Tensor values = hidden.apply(latents).relu().linear(tape.of(weight), tape.of(bias));
      return target.rank() == 1 ? values : values.reshape(-1, target.size(0), target.size(1));
    }
  }

  private final NeuralNetwork siren;
  private final List<Generator> generators = new ArrayList<>();

  /**
   * Declares the decoder.
   *
   * @param siren the architecture to generate; its weights are not read
   * @param widths of a latent vector, and of the MLPs' hidden layers
   */
  HyperDecoder(Parameters parameters, NeuralNetwork siren, Channels widths) {
    this.siren = siren;
    int hidden = widths.out();
    for (Weights target : siren.weights()) {
      Parameters own = parameters.scope("tensor" + generators.size());
      int fanIn = target.rank() == 1 ? hidden : target.size(1);
      generators.add(
          new Generator(
              new Mlp(own, widths.in(), hidden, hidden),
              own.declare(
                  "weight",
                  Initializer.normal(Math.sqrt(2.0 / hidden) / 100),
                  hidden,
                  target.size()),
              own.declare("bias", Initializer.uniform(1.0 / fanIn), target.size()),
              target));
    }
  }

  /** From {@code [batch, patches, width]} to {@code [batch, patches * points * outputs]}. */
  Tensor draw(Tensor latents, PatchGrid patches) {
    int batch = latents.size(0);
    Tensor each = latents.reshape(-1, latents.size(2));
    Tensor points =
        patches
            .on(latents.tape())
            .gather(IntStream.range(0, each.size(0)).map(i -> i % patches.count()).toArray());
    List<Tensor> weights = generators.stream().map(generator -> generator.apply(each)).toList();
    return TapeForward.run(siren, weights, points).output().reshape(batch, -1);
  }
}

package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nft.CrossAttentionPooling;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * The Spatial NFN of "Neural Functional Transformers": an NFN pools into a grid of latents, as
 * Inr2Array does, but a convolutional head reads them and only labels train them.
 */
public final class SpatialNfn extends ChainType {
  private static final int SIDE = 4;

  private final LinearNfn.Shape shape;

  public SpatialNfn(LinearNfn.Shape shape) {
    super("Spatial NFN");
    this.shape = shape;
  }

  @Override
  InvariantModel.Pooled pooled(Parameters parameters, WeightSpace space, int widest) {
    LinearNfn body = new LinearNfn(parameters, space, 1, shape);
    int channels = body.channels();
    CrossAttentionPooling pooling =
        new CrossAttentionPooling(
            parameters.scope("pooling"), SIDE * SIDE, new Channels(channels, channels));
    NeuralNetwork head =
        new NetworkBuilder(Shape.of(channels, SIDE, SIDE), new Random(0))
            .convolution(channels, Window.square(2), Activation.RELU)
            .convolution(channels, Window.square(2), Activation.RELU)
            .add(new Flatten())
            .build();
    List<Parameter> kernels = new ArrayList<>();
    for (Weights each : head.weights()) {
      kernels.add(
          parameters.declare(
              "convolution" + kernels.size(), Initializer.fanIn(4 * channels), each.shape()));
    }
    return new InvariantModel.Pooled(
        x -> {
          Tensor grid =
              pooling.apply(body.apply(x)).transpose().reshape(head.input().batched(x.batch()));
          return TapeForward.run(head, kernels.stream().map(grid.tape()::of).toList(), grid)
              .output();
        },
        head.output().size());
  }
}

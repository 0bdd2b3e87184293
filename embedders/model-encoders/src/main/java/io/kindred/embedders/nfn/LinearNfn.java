package io.kindred.embedders.nfn;

import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.nn.FourierFeatures;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The network of "Permutation Equivariant Neural Functionals": an optional Fourier lift, encodings
 * of the inputs and outputs if the layers cannot tell them apart, then linear layers with ReLU.
 */
@PublicApi(Tier.ADVANCED)
public final class LinearNfn implements NeuralFunctional {
  /**
   * The sizes.
   *
   * @param frequencies of the Fourier lift; 0 for none
   * @param residual whether a layer that keeps the width is {@code x + relu(layer(norm(x)))}
   */
  public record Shape(
      Symmetry symmetry,
      List<Integer> channels,
      int frequencies,
      double fourierScale,
      boolean residual) {
    /** Plain layers on the features as they come. */
    public static Shape of(Symmetry symmetry, List<Integer> channels) {
      return new Shape(symmetry, channels, 0, 0, false);
    }

    public Shape withLift(int count, double scale) {
      return new Shape(symmetry, channels, count, scale, residual);
    }

    public Shape withResiduals() {
      return new Shape(symmetry, channels, frequencies, fourierScale, true);
    }
  }

  private final List<UnaryOperator<WeightFeatures>> steps = new ArrayList<>();
  private final int channels;

  public LinearNfn(Parameters parameters, WeightSpace space, int inputChannels, Shape shape) {
    int width = inputChannels;
    if (shape.frequencies() > 0) {
      FourierFeatures lift =
          new FourierFeatures(
              parameters.scope("lift"), width, shape.frequencies(), shape.fourierScale());
      steps.add(x -> x.mapChannels(lift::apply));
      width = lift.width();
    }
    if (shape.symmetry() == Symmetry.NP) {
      steps.add(
          new PositionEncodings(
                  parameters.scope("encodings"), space, width, PositionEncodings.Kind.ALL)
              ::apply);
    }
    for (int i = 0; i < shape.channels().size(); i++) {
      Parameters own = parameters.scope("layer" + i);
      Channels sizes = new Channels(width, shape.channels().get(i));
      LinearNfnLayer layer =
          new LinearNfnLayer(own, space, shape.symmetry(), NeuronPooling.MEAN, sizes);
      if (shape.residual() && sizes.in() == sizes.out()) {
        LayerNorm norm = new LayerNorm(own.scope("norm"), width);
        steps.add(x -> x.add(layer.apply(x.mapChannels(norm::apply)).map(Tensor::relu)));
      } else {
        steps.add(x -> layer.apply(x).map(Tensor::relu));
      }
      width = sizes.out();
    }
    channels = width;
  }

  /** An editor of INRs: this network on standardised weights, then a layer of one channel. */
  public static WeightEditor.Factory editor(Shape shape) {
    return (parameters, training) -> {
      ChainReader reader = ChainReader.fit(training, ChainReader.Scaling.STANDARD);
      return new FunctionalEditor(reader, changes(parameters, reader.space(), 1, shape));
    };
  }

  /** This network, then a linear layer down to one channel. */
  public static UnaryOperator<WeightFeatures> changes(
      Parameters parameters, WeightSpace space, int inputChannels, Shape shape) {
    LinearNfn body = new LinearNfn(parameters, space, inputChannels, shape);
    LinearNfnLayer last =
        new LinearNfnLayer(
            parameters.scope("changes"),
            space,
            shape.symmetry(),
            NeuronPooling.MEAN,
            new Channels(body.channels, 1));
    return x -> last.apply(body.apply(x));
  }

  @Override
  public WeightFeatures apply(WeightFeatures features) {
    WeightFeatures x = features;
    for (UnaryOperator<WeightFeatures> step : steps) {
      x = step.apply(x);
    }
    return x;
  }

  @Override
  public int channels() {
    return channels;
  }
}

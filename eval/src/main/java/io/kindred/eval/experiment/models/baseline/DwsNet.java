package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.FunctionalEditor;
import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.LinearNfnLayer;
import io.kindred.embedders.nfn.NeuronPooling;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import java.util.List;
import java.util.function.Function;

/**
 * DWSNet, of "Equivariant Architectures for Learning in Deep Weight Spaces": the linear maps that
 * commute with hidden permutations, pooled by maximum, each with a skip connection. It normalises
 * each entry's channels where the authors normalise over the batch.
 */
public final class DwsNet extends ChainType {
  private final List<Integer> channels;

  /** A network with these channels after each layer. */
  public DwsNet(List<Integer> channels) {
    super("DWSNet");
    this.channels = List.copyOf(channels);
  }

  /** An editor of INRs: such a network, then a layer of one channel. */
  public static WeightEditor.Factory editor(List<Integer> channels) {
    return (parameters, training) -> {
      ChainReader reader = ChainReader.fit(training, ChainReader.Scaling.STANDARD);
      Function<WeightFeatures, WeightFeatures> body = layers(parameters, reader.space(), channels);
      LinearNfnLayer last =
          layer(
              parameters.scope("changes"),
              reader.space(),
              new Channels(channels.get(channels.size() - 1), 1));
      return new FunctionalEditor(reader, x -> last.apply(body.apply(x)));
    };
  }

  @Override
  InvariantModel.Pooled pooled(Parameters parameters, WeightSpace space, int widest) {
    return new InvariantModel.Pooled(
        layers(parameters, space, channels).andThen(x -> Symmetry.HNP.pool(x, NeuronPooling.MAX)),
        Symmetry.HNP.pooledValues(space) * channels.get(channels.size() - 1));
  }

  private static Function<WeightFeatures, WeightFeatures> layers(
      Parameters parameters, WeightSpace space, List<Integer> channels) {
    Function<WeightFeatures, WeightFeatures> layers = Function.identity();
    for (int i = 0; i < channels.size(); i++) {
      Parameters own = parameters.scope("layer" + i);
      Channels sizes = new Channels(i == 0 ? 1 : channels.get(i - 1), channels.get(i));
      LinearNfnLayer layer = layer(own, space, sizes);
      Linear skip = new Linear(own.scope("skip"), sizes.in(), sizes.out());
      LayerNorm norm = new LayerNorm(own.scope("norm"), sizes.out());
      layers =
          layers.andThen(
              x ->
                  layer
                      .apply(x)
                      .add(x.mapChannels(skip::apply))
                      .mapChannels(y -> norm.apply(y).relu()));
    }
    return layers;
  }

  private static LinearNfnLayer layer(Parameters parameters, WeightSpace space, Channels sizes) {
    return new LinearNfnLayer(parameters, space, Symmetry.HNP, NeuronPooling.MAX, sizes);
  }
}

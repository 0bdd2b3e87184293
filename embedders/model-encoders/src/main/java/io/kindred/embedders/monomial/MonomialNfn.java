package io.kindred.embedders.monomial;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.FunctionalEditor;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.NeuralFunctional;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Monomial layers, each followed by an activation that commutes with their group. Nothing here adds
 * a constant to, or takes a mean of, values that the group moves.
 */
@PublicApi(Tier.ADVANCED)
public final class MonomialNfn implements NeuralFunctional {
  private final MonomialShape shape;
  private final List<MonomialLayer> layers = new ArrayList<>();

  MonomialNfn(Parameters parameters, WeightSpace space, MonomialShape shape) {
    this.shape = shape;
    int width = 1;
    for (int next : shape.widths()) {
      layers.add(
          new MonomialLayer(
              parameters.scope("layer" + layers.size()),
              space,
              new Channels(width, next),
              shape.coupled()));
      width = next;
    }
  }

  /**
   * The paper's editor of INRs: two monomial layers of this many channels, then a linear NFN. That
   * tail commutes with reordering neurons, but not with negating them.
   */
  public static WeightEditor.Factory editor(int channels, LinearNfn.Shape tail) {
    TrainingSettings sizes =
        TrainingSettings.seeded(0)
            .withOption(MonomialShape.LAYERS.name(), 2)
            .withOption(MonomialShape.CHANNELS.name(), channels)
            .withOption(MonomialShape.LAST_CHANNELS.name(), channels);
    return (parameters, training) -> {
      ChainReader reader = ChainReader.fit(training, ChainReader.Scaling.MAGNITUDE);
      MonomialNfn front =
          new MonomialNfn(
              parameters.scope("monomial"), reader.space(), MonomialShape.of(training, sizes));
      UnaryOperator<WeightFeatures> changes =
          LinearNfn.changes(parameters.scope("tail"), reader.space(), channels, tail);
      return new FunctionalEditor(reader, x -> changes.apply(front.apply(x)));
    };
  }

  @Override
  public WeightFeatures apply(WeightFeatures features) {
    WeightFeatures x = features;
    for (MonomialLayer layer : layers) {
      x = layer.apply(x).map(shape::activate);
    }
    return x;
  }

  @Override
  public int channels() {
    return shape.widths().get(layers.size() - 1);
  }
}

package io.kindred.embedders.nft;

import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.FunctionalEditor;
import io.kindred.embedders.nfn.NeuralFunctional;
import io.kindred.embedders.nfn.PositionEncodings;
import io.kindred.embedders.nfn.SizeLimits;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.FourierFeatures;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The body of "Neural Functional Transformers": each weight is lifted to Fourier features, told its
 * layer, input and output, and passed through blocks of weight-space self-attention. It commutes
 * with reordering hidden neurons and with nothing else, so a rescaled or negated neuron moves its
 * result.
 */
@PublicApi(Tier.ADVANCED)
public final class Nft implements NeuralFunctional {
  private static final int MAX_WIDTH = 128;
  static final int MAX_PARAMETERS = 50_000;
  private static final int MAX_INPUTS_OR_OUTPUTS = 1024;

  private final FourierFeatures lift;
  private final PositionEncodings encodings;
  private final List<NftBlock> blocks = new ArrayList<>();

  public Nft(Parameters parameters, WeightSpace space, NftShape shape) {
    lift =
        new FourierFeatures(
            parameters.scope("lift"), 1, shape.channels() / 2, shape.fourierScale());
    encodings =
        new PositionEncodings(
            parameters.scope("encodings"), space, shape.channels(), shape.encodings());
    for (int i = 0; i < shape.blocks(); i++) {
      blocks.add(new NftBlock(parameters.scope("block" + i), space, shape));
    }
  }

  /** An editor of INRs, which reads each weight's change from its channels. */
  public static WeightEditor.Factory editor(NftShape shape) {
    return (parameters, training) -> {
      training.forEach(Nft::requireSupported);
      ChainReader reader = ChainReader.fit(training, ChainReader.Scaling.STANDARD);
      Nft body = new Nft(parameters, reader.space(), shape);
      Linear change = new Linear(parameters.scope("changes"), shape.channels(), 1);
      return new FunctionalEditor(reader, x -> body.apply(x).mapChannels(change::apply));
    };
  }

  /**
   * Refuses what is no plain chain, or is too large for attention over whole rows and columns.
   *
   * @throws InputException naming the layer or the limit
   */
  public static void requireSupported(NeuralNetwork network) {
    WeightSpace space = WeightSpace.of(network);
    List<Integer> widths = WeightSpace.widths(network);
    int widest = Collections.max(widths.subList(1, space.depth()));
    SizeLimits.require(network, network.parameterCount(), MAX_PARAMETERS, "parameters");
    SizeLimits.require(network, widest, MAX_WIDTH, "neurons in a hidden layer");
    SizeLimits.require(
        network,
        Math.max(space.inputs(), space.outputs()),
        MAX_INPUTS_OR_OUTPUTS,
        "inputs or outputs");
  }

  @Override
  public WeightFeatures apply(WeightFeatures weights) {
    WeightFeatures x = encodings.apply(weights.mapChannels(lift::apply));
    for (NftBlock block : blocks) {
      x = block.apply(x);
    }
    return x;
  }

  @Override
  public int channels() {
    return lift.width();
  }
}

package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.weightspace.SignFlips;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.List;

/** A rival for plain chains of one depth: pooled features of standardised weights, then an MLP. */
abstract class ChainType extends BaselineType {
  ChainType(String name) {
    super(name);
  }

  /** Declares everything before the MLP. */
  abstract InvariantModel.Pooled pooled(Parameters parameters, WeightSpace space, int widest);

  @Override
  public final void requireSupported(NeuralNetwork network) {
    WeightSpace.of(network);
  }

  @Override
  protected final List<EncoderOption<?>> options() {
    return List.of(FLIPS);
  }

  @Override
  protected final void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    ChainReader.fit(training, ChainReader.Scaling.STANDARD).write(file);
    InvariantModel.configure(settings, file);
    file.setting("widest", NeuronSet.widest(training));
    file.setting(FLIPS.name(), FLIPS.valueIn(settings));
  }

  @Override
  protected final WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    ChainReader reader = ChainReader.read(file);
    InvariantModel.Pooled pooled =
        pooled(parameters.scope("body"), reader.space(), file.intSetting("widest"));
    return SignFlips.ifSet(file, new InvariantModel(file, parameters, reader, pooled));
  }
}

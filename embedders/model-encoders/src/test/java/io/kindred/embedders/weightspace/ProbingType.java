package io.kindred.embedders.weightspace;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.InputException;
import java.util.List;

/** The least that an encoder can be: a linear map of a network's outputs at learned inputs. */
final class ProbingType extends WeightSpaceEncoderType {
  private static final EncoderOption<Integer> PROBES =
      EncoderOption.integer("probes", 8, new Range(1, 100), "the learned inputs");
  private static final EncoderOption<Boolean> LABEL_FREE =
      EncoderOption.flag("labelFree", false, "whether it learns without labels");

  static final int MAX_PARAMETERS = 1000;

  @Override
  public String name() {
    return "probing";
  }

  @Override
  public String description() {
    return "for tests";
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return List.of(PROBES, LABEL_FREE);
  }

  @Override
  public void requireSupported(NeuralNetwork network) {
    if (network.parameterCount() > MAX_PARAMETERS) {
      throw new InputException(network.source(), "it has more than " + MAX_PARAMETERS + " weights");
    }
  }

  @Override
  protected void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    file.setting("probes", PROBES.valueIn(settings));
    file.setting("inputs", training.get(0).input().size());
    file.setting("labelFree", LABEL_FREE.valueIn(settings));
  }

  @Override
  protected WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    return file.booleanSetting("labelFree")
        ? new Autoencoder(file, parameters)
        : new Probes(file, parameters);
  }

  private static class Probes implements WeightSpaceModel<NeuralNetwork> {
    private final Parameter probes;
    private final Linear map;

    Probes(EncoderFile file, Parameters parameters) {
      probes =
          parameters.declare(
              "probes", Initializer.fanIn(1), file.intSetting("probes"), file.intSetting("inputs"));
      map = new Linear(parameters.scope("map"), file.intSetting("probes"), 8);
    }

    @Override
    public NeuralNetwork prepare(NeuralNetwork network) {
      if (network.input().size() != probes.shape()[1]) {
        throw new InputException(network.source(), "it has another number of inputs");
      }
      return network;
    }

    @Override
    public int width() {
      return 8;
    }

    @Override
    public Tensor embed(Tape tape, List<NeuralNetwork> batch) {
      return map.apply(
          Tensor.concat(
              0,
              batch.stream()
                  .map(each -> TapeForward.run(each, tape.of(probes)).output().reshape(1, -1))
                  .toList()));
    }
  }

  /** Learns to give a network's output at one fixed input. */
  private static final class Autoencoder extends Probes
      implements WeightSpaceModel.LabelFree<NeuralNetwork> {
    Autoencoder(EncoderFile file, Parameters parameters) {
      super(file, parameters);
    }

    @Override
    public Tensor loss(Tape tape, List<NeuralNetwork> batch) {
      Weights wanted = Weights.generate(i -> batch.get(i).apply(0.5, 0.5)[0], batch.size());
      return Losses.meanSquaredError(
          embed(tape, batch).sum(1), tape.constant(wanted.toFloats(), batch.size()));
    }
  }
}

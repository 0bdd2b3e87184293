package io.kindred.embedders.editing;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A trained edit of INRs: {@code W' = W + scale * changes(W)}, with a learned scale for each
 * tensor. The loss is the squared error of the image that W' draws. Thread-safe.
 *
 * <pre>{@code
 * InrEditor dilate =
 *     InrEditor.train(Nft.editor(options), new EditingTask(ImageEdit.DILATE, 14), inrs, settings);
 * NeuralNetwork bolder = dilate.edit(inr);
 * }</pre>
 */
@PublicApi(Tier.ADVANCED)
public final class InrEditor {
  private static final float FIRST_SCALE = 0.01f;
  private static final TrainingDefaults DEFAULTS =
      TrainingDefaults.USUAL.withEpochs(10).withRate(3e-3).withDecay(0);

  private record Example(NeuralNetwork inr, float[] target) {}

  private final Parameters parameters;
  private final WeightEditor editor;
  private final Parameter scales;
  private final NeuralNetwork first;

  private InrEditor(
      Parameters parameters, WeightEditor.Factory factory, List<NeuralNetwork> training) {
    this.parameters = parameters;
    first = training.get(0);
    editor = factory.build(parameters.scope("editor"), training);
    scales =
        parameters.declare("scales", Initializer.constant(FIRST_SCALE), first.weights().size());
  }

  /**
   * Trains an editor, and keeps the state that does best on the validation INRs. Of the settings'
   * options it reads {@code epochs}, {@code batch}, {@code rate} and {@code decay}.
   *
   * @throws InputException unless all are image INRs of one architecture
   */
  public static InrEditor train(
      WeightEditor.Factory factory,
      EditingTask task,
      Split<NeuralNetwork> inrs,
      TrainingSettings settings) {
    Function<NeuralNetwork, Example> example =
        inr -> {
          float[] target = task.target(inr);
          requireAlike(inrs.training().get(0), inr);
          return new Example(inr, target);
        };
    Split<Example> examples =
        new Split<>(
            inrs.training().stream().map(example).toList(),
            inrs.validation().stream().map(example).toList());
    Device device = Device.select(settings.backend(), Device.Workload.DENSE);
    InrEditor trained =
        new InrEditor(Parameters.seeded(device, settings.seed()), factory, inrs.training());
    new SupervisedLoop<Example>(
            trained.parameters,
            (tape, batch) -> trained.loss(tape, task, batch),
            DEFAULTS.plan(examples.training().size(), settings))
        .run(examples);
    return trained;
  }

  /**
   * The INR with its weights changed.
   *
   * @throws InputException if its architecture is not that of the training INRs
   */
  public NeuralNetwork edit(NeuralNetwork inr) {
    requireAlike(first, inr);
    try (Tape tape = Tape.inference(parameters.device())) {
      List<Weights> edited = new ArrayList<>();
      for (Tensor tensor : edited(tape, List.of(inr))) {
        edited.add(Weights.of(tensor.toFloats(), inr.weights().get(edited.size()).shape()));
      }
      return inr.withWeights(edited);
    }
  }

  /** The number of the editor's weights. */
  public long parameterCount() {
    return parameters.count();
  }

  private Tensor loss(Tape tape, EditingTask task, List<Example> batch) {
    List<Tensor> weights = edited(tape, batch.stream().map(Example::inr).toList());
    Tensor drawn = TapeForward.run(first, weights, task.pixels(tape)).output();
    Tensor targets = tape.rows(batch.stream().map(Example::target).toList());
    return Losses.meanSquaredError(drawn, targets.reshape(drawn.shape()));
  }

  private List<Tensor> edited(Tape tape, List<NeuralNetwork> inrs) {
    List<Tensor> changes = editor.changes(tape, inrs);
    List<Tensor> edited = new ArrayList<>();
    for (Tensor weights : TapeForward.stacked(tape, inrs)) {
      int index = edited.size();
      Tensor scale = tape.of(scales).slice(0, index, index + 1);
      edited.add(weights.add(changes.get(index).reshape(weights.shape()).mul(scale)));
    }
    return edited;
  }

  private static void requireAlike(NeuralNetwork expected, NeuralNetwork inr) {
    if (!describe(inr).equals(describe(expected))) {
      throw new InputException(
          inr.source(),
          "it is %s, but this editor serves %s".formatted(describe(inr), describe(expected)));
    }
  }

  private static String describe(NeuralNetwork network) {
    return network.shapes() + " with " + network.layers().stream().map(Layer::activation).toList();
  }
}

package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.editing.EditingTask;
import io.kindred.embedders.editing.InrEditor;
import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.neuralgraph.GraphEditor;
import io.kindred.embedders.neuralgraph.GraphKind;
import io.kindred.embedders.neuralgraph.GraphSpace;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Standardiser;
import io.kindred.embedders.zoo.InrModels;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Edits an INR with a neural graph model to which GradMetaNet adds 8 channels for each parameter
 * (section 7.3). They come from the gradients of the editing loss at 64 fixed pixels, so this
 * editor sees the wanted image there, which others do not.
 */
@PublicApi(Tier.ADVANCED)
public final class GradientEditor implements WeightEditor {
  private static final int PIXELS = 64;
  private static final int CHANNELS = 8;

  private final EditingTask task;
  private final GradientModel gradients;
  private final GraphEditor editor;

  private GradientEditor(EditingTask task, GradientModel gradients, GraphEditor editor) {
    this.task = task;
    this.gradients = gradients;
    this.editor = editor;
  }

  /** For {@link InrEditor#train}; the settings may hold the options of {@code ng-gnn}. */
  public static Factory factory(
      EditingTask task, GradMetaNet.Size size, TrainingSettings settings) {
    return (parameters, training) ->
        new GradientEditor(
            task,
            GradientModel.gradMetaNet(
                parameters.scope("gradients"), size, sets(task, training), CHANNELS),
            new GraphEditor(
                parameters.scope("graph"),
                GraphSpace.fit(GraphKind.GNN, training, settings),
                CHANNELS));
  }

  /** The rival without GradMetaNet, which adds one channel: the mean of the same gradients. */
  public static Factory ofMeanGradient(EditingTask task, TrainingSettings settings) {
    return (parameters, training) -> {
      int[] arrays = training.get(0).arrayOfEachParameter();
      Standardiser.Sample sample = new Standardiser.Sample();
      for (GradientSet set : sets(task, training)) {
        float[] mean = set.meanGradient();
        IntStream.range(0, mean.length).forEach(i -> sample.add(arrays[i], mean[i]));
      }
      Standardiser scales = sample.fit();
      Function<GradientSet, float[]> standardised =
          set -> {
            float[] mean = set.meanGradient();
            return Weights.generate(i -> scales.apply(arrays[i], mean[i]), mean.length).toFloats();
          };
      return new GradientEditor(
          task,
          (tape, sets) -> tape.rows(sets.stream().map(standardised).toList()).unsqueeze(2),
          new GraphEditor(
              parameters.scope("graph"), GraphSpace.fit(GraphKind.GNN, training, settings), 1));
    };
  }

  /** The fixed pixels, with the squared error against the edited image there. */
  public static TrainingProblem.Batch seen(EditingTask task, NeuralNetwork inr) {
    float[] target = task.target(inr);
    float[] grid = InrModels.coordinates(task.side()).toFloats();
    int channels = inr.output().size();
    List<Integer> order = new ArrayList<>(IntStream.range(0, grid.length / 2).boxed().toList());
    Collections.shuffle(order, new Random(0));
    int count = Math.min(PIXELS, order.size());
    FloatBuffer inputs = FloatBuffer.allocate(2 * count);
    FloatBuffer wanted = FloatBuffer.allocate(channels * count);
    for (int pixel : order.subList(0, count)) {
      inputs.put(grid, 2 * pixel, 2);
      wanted.put(target, channels * pixel, channels);
    }
    return new TrainingProblem.Batch(
        inputs.array(),
        drawn ->
            Losses.meanSquaredError(drawn, drawn.tape().constant(wanted.array(), count, channels)));
  }

  @Override
  public List<Tensor> changes(Tape tape, List<NeuralNetwork> networks) {
    Tensor channels = gradients.apply(tape, sets(task, networks));
    return editor.changes(networks, channels.reshape(-1, channels.size(2)));
  }

  private static List<GradientSet> sets(EditingTask task, List<NeuralNetwork> inrs) {
    return inrs.stream().map(inr -> GradientSet.ofLoss(inr, seen(task, inr))).toList();
  }
}

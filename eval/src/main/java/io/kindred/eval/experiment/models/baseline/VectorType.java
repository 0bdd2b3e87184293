package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.weightspace.SignFlips;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** An MLP on a vector of standardised features. A network with fewer is padded with zeros. */
abstract class VectorType extends BaselineType {
  private static final int HIDDEN = 200;
  private static final int EMBEDDING = 64;

  VectorType(String name) {
    super(name);
  }

  /** The features of each of the network's tensors; like places are compared with like. */
  abstract float[] features(Weights tensor);

  @Override
  protected final List<EncoderOption<?>> options() {
    return List.of(FLIPS);
  }

  @Override
  protected final void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    file.setting(FLIPS.name(), FLIPS.valueIn(settings));
    List<Integer> lengths = new ArrayList<>();
    for (NeuralNetwork network : training) {
      List<Weights> tensors = network.weights();
      lengths.addAll(Collections.nCopies(Math.max(0, tensors.size() - lengths.size()), 0));
      for (int i = 0; i < tensors.size(); i++) {
        lengths.set(i, Math.max(lengths.get(i), features(tensors.get(i)).length));
      }
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor rows = tape.rows(training.stream().map(each -> vector(each, lengths)).toList());
      float[] deviations = rows.sub(rows.mean(0)).square().mean(0).sqrt().toFloats();
      for (int i = 0; i < deviations.length; i++) {
        deviations[i] = deviations[i] > 0 ? deviations[i] : 1;
      }
      file.setting("lengths", lengths)
          .array("means", rows.mean(0).toFloats())
          .array("deviations", deviations);
    }
  }

  @Override
  protected final WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    return SignFlips.ifSet(file, model(file, parameters));
  }

  private WeightSpaceModel<float[]> model(EncoderFile file, Parameters parameters) {
    List<Integer> lengths =
        file.listSetting("lengths", Number.class).stream().map(Number::intValue).toList();
    float[] means = file.array("means").values();
    float[] deviations = file.values("deviations", means.length);
    Mlp mlp = new Mlp(parameters.scope("mlp"), means.length, HIDDEN, EMBEDDING);
    return new WeightSpaceModel<>() {
      @Override
      public float[] prepare(NeuralNetwork network) {
        float[] vector = vector(network, lengths);
        for (int i = 0; i < vector.length; i++) {
          vector[i] = (vector[i] - means[i]) / deviations[i];
        }
        return vector;
      }

      @Override
      public int width() {
        return EMBEDDING;
      }

      @Override
      public Tensor embed(Tape tape, List<float[]> batch) {
        return mlp.apply(tape.rows(batch)).relu();
      }
    };
  }

  /** What lies beyond the deepest and widest training network is cut off. */
  private float[] vector(NeuralNetwork network, List<Integer> lengths) {
    FloatBuffer vector = FloatBuffer.allocate(lengths.stream().mapToInt(each -> each).sum());
    List<Weights> tensors = network.weights();
    for (int i = 0; i < Math.min(tensors.size(), lengths.size()); i++) {
      vector.put(Arrays.copyOf(features(tensors.get(i)), lengths.get(i)));
    }
    return vector.array();
  }
}

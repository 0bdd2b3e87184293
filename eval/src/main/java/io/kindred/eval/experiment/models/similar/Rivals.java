package io.kindred.eval.experiment.models.similar;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.mvprobe.MvProbe;
import io.kindred.embedders.mvprobe.MvProbeEncoder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.Vectors;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Other ways to rank a zoo, all by a scan. Each gives a query's distance to every model. */
final class Rivals {
  private static final int INPUTS = 256;

  private Rivals() {}

  static IntFunction<double[]> rawWeights(TaskZoo zoo) {
    return cosine(zoo.map(Rivals::flattened), zoo);
  }

  static IntFunction<double[]> differences(TaskZoo zoo) {
    List<float[]> models = zoo.map(Rivals::flattened);
    for (int i = 0; i < models.get(0).length; i++) {
      int at = i;
      float mean = (float) models.stream().mapToDouble(model -> model[at]).average().orElseThrow();
      models.forEach(model -> model[at] -= mean);
    }
    return cosine(models, zoo);
  }

  static IntFunction<double[]> products(TaskZoo zoo) {
    return cosine(zoo.map(Rivals::multiplied), zoo);
  }

  static IntFunction<double[]> outputs(TaskZoo zoo, long seed) {
    return cosine(zoo.map(model -> centredOutputs(Networks.recover(model), seed)), zoo);
  }

  /** With its default settings, and the distance that a search uses. */
  static IntFunction<double[]> mvProbe(TaskZoo zoo, long seed) {
    List<LabelledModel> labelled = new ArrayList<>();
    for (int number = 0; number < zoo.labelled(); number++) {
      Path file = zoo.files().get(number);
      String task = zoo.tasks().get(number);
      // A fine-tune's task is a set of classes, which is written as a list.
      Object label =
          task.startsWith("[") ? List.of(task.substring(1, task.length() - 1).split(", ")) : task;
      labelled.add(
          new LabelledModel(
              zoo.id(number),
              () -> CheckpointFiles.open(file),
              Metadata.of(Map.of("task", label))));
    }
    MvProbeEncoder encoder =
        new MvProbe().train(labelled, TrainingSettings.seeded(seed).withBackend("simd"));
    List<SortedCoordinates> codes = zoo.map(model -> encoder.encode(model).coordinates());
    return query ->
        codes.stream()
            .mapToDouble(code -> codes.get(query).distanceTo(code, encoder.similarity().cost()))
            .toArray();
  }

  /** Shorter vectors are padded with zeros. */
  private static IntFunction<double[]> cosine(List<float[]> vectors, TaskZoo zoo) {
    int width = vectors.stream().mapToInt(vector -> vector.length).max().orElseThrow();
    int count = vectors.size();
    float[] rows = new float[count * width];
    for (int row = 0; row < count; row++) {
      Vectors.normalise(vectors.get(row));
      System.arraycopy(vectors.get(row), 0, rows, row * width, vectors.get(row).length);
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor all = tape.constant(rows, count, width);
      float[] cosines = all.slice(0, zoo.labelled(), count).matmulTransposed(all).toFloats();
      return query ->
          IntStream.range(0, count)
              .mapToDouble(other -> -cosines[(query - zoo.labelled()) * count + other])
              .toArray();
    }
  }

  private static float[] flattened(Checkpoint model) {
    return joined(model.tensors().stream().map(StoredTensor::toFloats).toList());
  }

  private static float[] multiplied(Checkpoint adapter) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      List<float[]> products = new ArrayList<>();
      for (LoraPair pair : LoraAdapter.pairs(adapter)) {
        float[] up = pair.up().toFloats();
        float[] down = pair.down().toFloats();
        products.add(
            tape.constant(up, up.length / pair.rank(), pair.rank())
                .matmul(tape.constant(down, pair.rank(), down.length / pair.rank()))
                .mul((float) pair.scale())
                .toFloats());
      }
      return joined(products);
    }
  }

  private static float[] centredOutputs(NeuralNetwork network, long seed) {
    Random random = new Random(seed);
    float[] inputs = new float[INPUTS * network.input().size()];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = 2 * random.nextFloat() - 1;
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor outputs =
          TapeForward.run(network, tape.constant(inputs, network.input().batched(INPUTS))).output();
      return outputs.sub(outputs.mean(0)).toFloats();
    }
  }

  private static float[] joined(List<float[]> parts) {
    FloatBuffer all = FloatBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(all::put);
    return all.array();
  }
}

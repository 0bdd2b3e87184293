package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.embedders.lineage.disguise.Neurons;
import io.kindred.embedders.lineage.disguise.Neurons.Axis;
import io.kindred.embedders.lineage.disguise.Neurons.Symmetry;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Two pre-norm blocks of four heads over six tokens. */
final class TransformerSpecimen extends Specimen {
  static final Specimen INSTANCE = new TransformerSpecimen();

  private static final int TOKENS = 6;
  private static final int FEATURES = 20;
  private static final int WIDTH = 32;
  private static final int HEADS = 4;
  private static final int HIDDEN = 64;
  private static final List<String> BLOCKS = List.of("0.", "1.");

  @Override
  int inputs() {
    return TOKENS * FEATURES;
  }

  @Override
  Tensor forward(Tape tape, Weights weights, float[] batch) {
    Tensor stream = weights.dense("first", tape.constant(batch, BATCH * TOKENS, FEATURES), WIDTH);
    for (String block : BLOCKS) {
      Tensor normed = stream.normalize(1e-5f);
      Tensor queries = heads(weights.dense(block + "query", normed, WIDTH));
      Tensor keys = heads(weights.dense(block + "key", normed, WIDTH));
      Tensor values = heads(weights.dense(block + "value", normed, WIDTH));
      Tensor mixed = queries.matmulTransposed(keys).softmax(3).matmul(values);
      Tensor joined = mixed.permute(0, 2, 1, 3).reshape(BATCH * TOKENS, WIDTH);
      stream = stream.add(weights.dense(block + "out", joined, WIDTH));
      Tensor hidden = weights.dense(block + "up", stream.normalize(1e-5f), HIDDEN).relu();
      stream = stream.add(weights.dense(block + "down", hidden, WIDTH));
    }
    return weights.dense("head", stream.reshape(BATCH, TOKENS, WIDTH).mean(1), CLASSES);
  }

  private static Tensor heads(Tensor tokens) {
    return tokens.reshape(BATCH, TOKENS, HEADS, WIDTH / HEADS).permute(0, 2, 1, 3);
  }

  @Override
  Network wire(List<ArrayTensor> tensors) {
    List<Neurons> neurons = new ArrayList<>();
    List<Axis> writers = new ArrayList<>(outputsOf("first"));
    List<Axis> readers = new ArrayList<>(inputsOf("head"));
    for (String block : BLOCKS) {
      writers.addAll(outputsOf(block + "out", block + "down"));
      readers.addAll(inputsOf(block + "query", block + "key", block + "value", block + "up"));
      List<Axis> scoring = outputsOf(block + "query", block + "key");
      neurons.add(
          new Neurons(
              HEADS,
              Symmetry.LINEAR,
              outputsOf(block + "value"),
              inputsOf(block + "out"),
              scoring));
      neurons.add(
          Neurons.between(
              outputsOf(block + "up"), inputsOf(block + "down"), HIDDEN, Symmetry.SCALE));
    }
    neurons.add(Neurons.between(writers, readers, WIDTH, Symmetry.NONE));
    return new Network(tensors, neurons);
  }

  private static List<Axis> outputsOf(String... layers) {
    return Arrays.stream(layers)
        .flatMap(layer -> Stream.of(new Axis(layer + ".weight", 0), new Axis(layer + ".bias", 0)))
        .toList();
  }

  private static List<Axis> inputsOf(String... layers) {
    return Arrays.stream(layers).map(layer -> new Axis(layer + ".weight", 1)).toList();
  }
}

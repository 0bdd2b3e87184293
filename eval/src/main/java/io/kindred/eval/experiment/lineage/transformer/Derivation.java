package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.index.Relation;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.quantise.PackedLayout;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * One thing that people do to a transformer.
 *
 * @param right the verdict on the result against its source
 */
record Derivation(String name, Relation.Verdict right, Writer writer) {
  /** Writes the result below a path that does not exist yet, and returns its file. */
  interface Writer {
    Path write(Bert source, Random random, Path target) throws IOException;
  }

  static List<Derivation> all() {
    Relation.Verdict identical = Relation.Verdict.IDENTICAL;
    Relation.Verdict copy = Relation.Verdict.COPY;
    Relation.Verdict related = Relation.Verdict.RELATED;
    List<Derivation> all = new ArrayList<>();
    all.add(floats("head axes", copy, (model, random) -> Storages.withHeadAxis(model)));
    all.add(floats("stacked layers", identical, (model, random) -> Storages.stack(model)));
    all.add(
        floats(
            "stacked, with head axes",
            copy,
            (model, random) -> Storages.stack(Storages.withHeadAxis(model))));
    all.add(floats("fused QKV", copy, (model, random) -> Storages.fuse(model, false)));
    all.add(
        rounded("QKV fused by head, bf16", copy, (model, random) -> Storages.fuse(model, true)));
    all.add(floats("a tensor for each head", copy, (model, random) -> Storages.splitHeads(model)));
    all.add(rounded("bf16", copy, (model, random) -> model));
    all.add(rounded("permuted, bf16", copy, Bases::permute));
    all.add(packed("GPTQ", PackedLayout.GPTQ));
    all.add(packed("GPTQ, act-order", PackedLayout.GPTQ_ACT_ORDER));
    all.add(packed("AWQ", PackedLayout.AWQ));
    all.add(
        new Derivation(
            "AWQ, inputs scaled",
            copy,
            (model, random, target) ->
                PackedLayout.AWQ.write(target, WeightEdits.scaleInputs(model, random).tensors())));
    all.add(packed("NF4", PackedLayout.NF4));
    all.add(packed("MLX", PackedLayout.MLX));
    all.add(packed("compressed-tensors", PackedLayout.COMPRESSED_TENSORS));
    all.add(packed("FP8", PackedLayout.FP8));
    all.add(packed("GGUF Q4_0", PackedLayout.GGUF_Q4_0));
    all.add(packed("GGUF Q8_0", PackedLayout.GGUF_Q8_0));
    all.add(
        new Derivation(
            "NF4, one matrix replaced",
            related,
            (model, random, target) ->
                PackedLayout.NF4.write(
                    target, replaceOne(model, "value.weight", random).tensors())));
    all.add(
        floats(
            "layers repeated",
            related,
            (model, random) -> model.withLayers(repeating(model.depth()))));
    all.add(
        floats(
            "2/9 of the layers dropped",
            related,
            (model, random) -> model.withLayers(dropping(model.depth()))));
    all.add(
        floats(
            "first two layers",
            related,
            (model, random) ->
                model.withLayers(IntStream.range(0, Math.min(2, model.depth() - 1)).toArray())));
    all.add(floats("1/4 of the layers replaced", related, Derivation::replaceLayers));
    all.add(
        rounded(
            "one matrix replaced, bf16",
            related,
            (model, random) -> replaceOne(model, "value.weight", random)));
    all.add(
        rounded(
            "one bias replaced, bf16",
            related,
            (model, random) -> replaceOne(model, "value.bias", random)));
    all.add(floats("half pruned", related, (model, random) -> WeightEdits.prune(model)));
    all.add(floats("rotated", related, (model, random) -> Bases.rotate(model, 1, random)));
    all.add(
        floats(
            "rotated and sliced by 1/4",
            related,
            (model, random) -> Bases.rotate(model, 0.75, random)));
    all.add(
        floats(
            "fine-tuned by 3%",
            related, (model, random) -> WeightEdits.fineTune(model, 0.03, random)));
    return all;
  }

  static Path write(Bert model, Path target, ScalarType type) {
    Path file = target.resolveSibling(target.getFileName() + ".safetensors");
    SafetensorsWriter.write(file, model.tensors(), Map.of(), type);
    return file;
  }

  private static Derivation floats(
      String name, Relation.Verdict right, BiFunction<Bert, Random, Bert> change) {
    return new Derivation(
        name,
        right,
        (model, random, target) -> write(change.apply(model, random), target, ScalarType.F32));
  }

  private static Derivation rounded(
      String name, Relation.Verdict right, BiFunction<Bert, Random, Bert> change) {
    return new Derivation(
        name,
        right,
        (model, random, target) -> write(change.apply(model, random), target, ScalarType.BF16));
  }

  private static Derivation packed(String name, PackedLayout layout) {
    return new Derivation(
        name,
        Relation.Verdict.COPY,
        (model, random, target) -> layout.write(target, model.tensors()));
  }

  /** Two overlapping runs of layers, as in depth up-scaling. */
  private static int[] repeating(int depth) {
    return IntStream.concat(
            IntStream.range(0, depth - depth / 4), IntStream.range(depth / 4, depth))
        .toArray();
  }

  /** All but a run of layers that ends before the last. */
  private static int[] dropping(int depth) {
    int dropped = Math.max(1, 2 * depth / 9);
    return IntStream.range(0, depth)
        .filter(l -> l < depth - 1 - dropped || l == depth - 1)
        .toArray();
  }

  private static Bert replaceLayers(Bert model, Random random) {
    int kept = model.depth() - (model.depth() + 3) / 4;
    return WeightEdits.fresh(model, tensor -> Bert.layerOf(tensor) >= kept, random);
  }

  private static Bert replaceOne(Bert model, String role, Random random) {
    String name = Bert.name(random.nextInt(model.depth()), "attention.self." + role);
    return WeightEdits.fresh(model, tensor -> tensor.name().equals(name), random);
  }
}

package io.kindred.eval.bench;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Indexes a 2 GB checkpoint in a JVM with a small heap, beside {@code sha256sum} on the same file.
 */
final class LargeModelBenchmark implements Experiment {
  private static final String HEAP = "512m";
  private static final int SIDE = 4096;
  private static final int QUICK_SIDE = 64;
  private static final int LAYERS = 32;

  @Override
  public String name() {
    return "large-model";
  }

  @Override
  public String description() {
    return "index a 2 GB safetensors file in a 512 MB heap, beside sha256sum";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ResultTable table =
        new ResultTable(
            "Seconds, with the start of each process; heap " + HEAP,
            "type",
            "MB",
            "Kindred",
            "sha256sum",
            "ratio");
    int side = settings.quick() ? QUICK_SIDE : SIDE;
    Path file = settings.scratch().resolve("model.safetensors");
    for (ScalarType type : List.of(ScalarType.F32, ScalarType.BF16)) {
      settings.progress().update("writing a model of " + type, 0, 0);
      int layers = type == ScalarType.F32 ? LAYERS : 2 * LAYERS;
      SafetensorsWriter.write(file, randomLayers(layers, side, settings.seed()), Map.of(), type);
      long start = System.nanoTime();
      Programs.run(List.of("sha256sum", file.toString()));
      double peer = Timings.since(start);
      start = System.nanoTime();
      Programs.java(HEAP, Build.class, settings.scratch().resolve("collection"), file);
      double ours = Timings.since(start);
      table.add(type.toString(), Files.size(file) / 1e6, ours, peer, ours / peer);
    }
    return List.of(table);
  }

  /** Layers that share their values, so that writing them needs little memory. */
  private static List<ArrayTensor> randomLayers(int count, int side, long seed) {
    Random random = new Random(seed);
    float[] values = new float[side * side];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (0.02 * random.nextGaussian());
    }
    return IntStream.range(0, count)
        .mapToObj(i -> new ArrayTensor("layers." + i + ".weight", new long[] {side, side}, values))
        .toList();
  }

  /** Indexes a file. */
  static final class Build {
    private Build() {}

    /** Takes the collection's folder and the model. */
    public static void main(String[] args) throws IOException {
      BenchData.build(Path.of(args[0]), IndexRequest.of(Path.of(args[1])).strict(true).threads(1));
    }
  }
}

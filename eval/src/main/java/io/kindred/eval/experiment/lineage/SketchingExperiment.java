package io.kindred.eval.experiment.lineage;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Kind;
import io.kindred.storage.Sha256;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Times the sketching of 2 GB files of awkward shapes, beside Java's SHA-256 of the same bytes. */
public final class SketchingExperiment implements Experiment {
  private static final long FILE_BYTES = 1L << 31;

  /** A file filled with as many tensors of one shape as fit. */
  private record Filling(ScalarType type, long... shape) {}

  private static final List<Filling> FILLINGS =
      List.of(
          new Filling(ScalarType.F32, 4096, 4096),
          new Filling(ScalarType.BF16, 4096, 4096),
          new Filling(ScalarType.F16, 512, 512, 3, 3),
          new Filling(ScalarType.F32, 128, 128),
          new Filling(ScalarType.F32, 1 << 15, 1 << 14),
          new Filling(ScalarType.F32, 1 << 28, 2),
          new Filling(ScalarType.F32, 1 << 29));

  @Override
  public String name() {
    return "lineage-sketching";
  }

  @Override
  public String description() {
    return "Times the sketching of 2 GB safetensors files of several shapes";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ResultTable table =
        new ResultTable(
            "Seconds of CPU for one file",
            "Tensors",
            "Count",
            "Sketch",
            "Java's SHA-256",
            "Sketch bytes");
    Path file = settings.scratch().resolve("large.safetensors");
    Random random = new Random(settings.seed());
    float[] pool = new float[1_000_003];
    for (int i = 0; i < pool.length; i++) {
      pool[i] = 0.02f * (float) random.nextGaussian();
    }
    for (Filling filling : FILLINGS) {
      long size = Arrays.stream(filling.shape()).reduce(1, Math::multiplyExact);
      long count = (settings.quick() ? 1 << 20 : FILE_BYTES) / (size * filling.type().width());
      if (count > 0) {
        List<Generated> tensors = new ArrayList<>();
        for (int i = 0; i < count; i++) {
          tensors.add(new Generated("t" + i, filling.shape(), pool, random.nextInt(pool.length)));
        }
        SafetensorsWriter.write(file, tensors, Map.of(), filling.type());
        double start = seconds();
        int bytes = sketch(file).length;
        double sketched = seconds();
        hash(file);
        table.add(
            filling.type() + " " + Arrays.toString(filling.shape()),
            count,
            sketched - start,
            seconds() - sketched,
            bytes);
      }
    }
    return List.of(table);
  }

  private static byte[] sketch(Path file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      return ModelSketch.of(checkpoint).toBytes();
    }
  }

  private static void hash(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = Sha256.start();
      byte[] buffer = new byte[1 << 16];
      for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
        digest.update(buffer, 0, read);
      }
    }
  }

  private static double seconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }

  /** Cycles through a pool of random values, whose prime length keeps rows from repeating. */
  private record Generated(String name, long[] shape, float[] pool, int start)
      implements StoredTensor {
    @Override
    public Kind kind() {
      return Kind.FLOAT;
    }

    @Override
    public String dtype() {
      return "f32";
    }

    @Override
    public void read(long from, float[] into, int offset, int length) {
      for (int done = 0; done < length; ) {
        int at = (int) ((start + from + done) % pool.length);
        int run = Math.min(length - done, pool.length - at);
        System.arraycopy(pool, at, into, offset + done, run);
        done += run;
      }
    }

    @Override
    public void read(long from, double[] into, int offset, int length) {
      float[] values = new float[length];
      read(from, values, 0, length);
      for (int i = 0; i < length; i++) {
        into[offset + i] = values[i];
      }
    }
  }
}

package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.storage.InputException;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Indexes a sharded model with the shapes of Llama 3 8B in a JVM with a small heap, beside {@code
 * sha256sum} on the same files. A smaller size has fewer layers and a smaller vocabulary.
 */
public final class LargeModelBenchmark implements Experiment {
  private static final String HEAP = "512m";
  private static final String CPU = "cpu";
  private static final double FULL_GIGABYTES = 16;
  private static final int LAYERS = 32;
  private static final int VOCABULARY = 128_256;
  private static final int WIDTH = 4096;
  private static final int QUICK_WIDTH = 64;
  private static final int LAYERS_IN_SHARD = 8;

  private final double gigabytes;

  LargeModelBenchmark() {
    this(FULL_GIGABYTES);
  }

  /** The benchmark on a model of about this size. */
  public LargeModelBenchmark(double gigabytes) {
    if (!(gigabytes > 0)) {
      throw new InvalidRequestException("the size must be more than 0 gigabytes, not " + gigabytes);
    }
    this.gigabytes = gigabytes;
  }

  @Override
  public String name() {
    return "large-model";
  }

  @Override
  public String description() {
    return "index a sharded 16 GB language model in a 512 MB heap, beside sha256sum";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    long free = Files.getFileStore(settings.scratch()).getUsableSpace();
    if (!settings.quick() && free < 1.1e9 * gigabytes) {
      throw new InputException(
          settings.scratch().toString(),
          "has only %.1f GB free; ask for fewer --gigabytes".formatted(free / 1e9));
    }
    Path model = Files.createDirectories(settings.scratch().resolve("model"));
    List<Path> shards = write(model, settings);
    long start = System.nanoTime();
    Programs.run(
        Stream.concat(Stream.of("sha256sum"), shards.stream().map(Path::toString)).toList());
    double peer = Timings.since(start);
    Path collection = settings.scratch().resolve("collection");
    start = System.nanoTime();
    double cpu = requireNonNull(Programs.java(HEAP, Build.class, collection, model).get(CPU));
    double ours = Timings.since(start);
    return List.of(
        new ResultTable(
                "Seconds, with the start of each process; heap " + HEAP,
                "type",
                "MB",
                "Kindred",
                "its CPU",
                "sha256sum",
                "ratio",
                "stored KB")
            .add(
                "BF16",
                bytesIn(model) / 1e6,
                ours,
                cpu,
                peer,
                ours / peer,
                bytesIn(collection) / 1e3));
  }

  private static double bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .mapToDouble(file -> (double) file.toFile().length())
          .sum();
    }
  }

  private List<Path> write(Path folder, Settings settings) throws IOException {
    int width = settings.quick() ? QUICK_WIDTH : WIDTH;
    double share = settings.quick() ? 0.01 : gigabytes / FULL_GIGABYTES;
    int layers = (int) Math.max(1, Math.round(share * LAYERS));
    int vocabulary = (int) Math.max(width, share * VOCABULARY);
    Noise noise = new Noise(settings.seed());
    List<List<StoredTensor>> shards = new ArrayList<>();
    shards.add(
        List.of(
            noise.tensor("model.embed_tokens.weight", vocabulary, width),
            noise.tensor("model.norm.weight", width),
            noise.tensor("lm_head.weight", vocabulary, width)));
    for (int first = 0; first < layers; first += LAYERS_IN_SHARD) {
      shards.add(
          IntStream.range(first, Math.min(layers, first + LAYERS_IN_SHARD))
              .boxed()
              .flatMap(layer -> layer(layer, width, noise))
              .toList());
    }
    List<Path> files = new ArrayList<>();
    Map<String, String> index = new LinkedHashMap<>();
    for (List<StoredTensor> shard : shards) {
      settings.progress().update("writing shards", files.size(), shards.size());
      String name = "model-%05d-of-%05d.safetensors".formatted(files.size() + 1, shards.size());
      SafetensorsWriter.write(folder.resolve(name), shard, Map.of(), ScalarType.BF16);
      shard.forEach(tensor -> index.put(tensor.name(), name));
      files.add(folder.resolve(name));
    }
    new ObjectMapper()
        .writeValue(
            folder.resolve("model.safetensors.index.json").toFile(), Map.of("weight_map", index));
    return files;
  }

  private static Stream<StoredTensor> layer(int layer, int width, Noise noise) {
    String prefix = "model.layers." + layer + ".";
    int hidden = width * 7 / 2;
    return Stream.of(
        noise.tensor(prefix + "input_layernorm.weight", width),
        noise.tensor(prefix + "self_attn.q_proj.weight", width, width),
        noise.tensor(prefix + "self_attn.k_proj.weight", width / 4, width),
        noise.tensor(prefix + "self_attn.v_proj.weight", width / 4, width),
        noise.tensor(prefix + "self_attn.o_proj.weight", width, width),
        noise.tensor(prefix + "post_attention_layernorm.weight", width),
        noise.tensor(prefix + "mlp.gate_proj.weight", hidden, width),
        noise.tensor(prefix + "mlp.up_proj.weight", hidden, width),
        noise.tensor(prefix + "mlp.down_proj.weight", width, hidden));
  }

  /** Makes tensors that all differ and need no memory. */
  private record Noise(long seed) {
    StoredTensor tensor(String name, long... shape) {
      return new NoiseTensor(name, shape, SplitMix64.at(seed, name.hashCode()));
    }
  }

  private record NoiseTensor(String name, long[] shape, long stream) implements StoredTensor {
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
      for (int i = 0; i < length; i++) {
        into[offset + i] = at(from + i);
      }
    }

    @Override
    public void read(long from, double[] into, int offset, int length) {
      for (int i = 0; i < length; i++) {
        into[offset + i] = at(from + i);
      }
    }

    private float at(long position) {
      return 0.02f * SplitMix64.bell(SplitMix64.at(stream, position));
    }
  }

  /** Indexes a model. */
  static final class Build {
    private Build() {}

    /** Takes the collection's folder and the model's. */
    public static void main(String[] args) throws IOException {
      BenchData.build(Path.of(args[0]), IndexRequest.of(Path.of(args[1])).strict(true).threads(1));
      Duration used = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
      Programs.report(CPU, used.toMillis() / 1e3);
    }
  }
}

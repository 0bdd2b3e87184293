package io.kindred.storage.checkpoint.tensorflow;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Scratch;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.packed.Grouping;
import io.kindred.storage.checkpoint.packed.Scaling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A TensorFlow.js {@code model.json}, or its {@code weightsManifest} alone. Each group of that
 * lists weights that follow each other through the group's files, which are cut without regard to
 * them.
 */
public final class TfjsFormat implements CheckpointFormat {
  private static final Pattern KEY =
      Pattern.compile(
          "\"(modelTopology|weightsManifest)\"\\s*:|\"format\"\\s*:\\s*\"(layers|graph)-model\"");
  private static final Pattern BARE_MANIFEST =
      Pattern.compile("\\s*\\[\\s*\\{[^{]*\"weights\"\\s*:\\s*\\[\\s*\\{[^{]*\"shape\"");
  private static final Map<String, ScalarType> TYPES =
      Map.of(
          "float32",
          ScalarType.F32,
          "float16",
          ScalarType.F16,
          "int32",
          ScalarType.I32,
          "uint8",
          ScalarType.U8,
          "uint16",
          ScalarType.U16,
          "bool",
          ScalarType.U8,
          "complex64",
          ScalarType.F64);

  @Override
  public boolean recognises(Bytes content) {
    String head = BoundedJson.head(content);
    return (head.startsWith("{") && KEY.matcher(head).find())
        || BARE_MANIFEST.matcher(head).lookingAt();
  }

  @Override
  public boolean isLastResort() {
    return true;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    Scratch scratch = new Scratch(content.place());
    Set<String> paths = new HashSet<>();
    for (JsonNode group : manifest(content)) {
      List<Bytes> shards = new ArrayList<>();
      for (JsonNode path : group.path("paths")) {
        if (!paths.add(path.asText())) {
          throw content.error("damaged: it lists the file '" + path.asText() + "' twice");
        }
        shards.add(LfsPointer.refuse(Bytes.of(Siblings.existing(file, path.asText()))));
      }
      ByteReader in = scratch.join(shards).cursor();
      for (JsonNode weight : group.path("weights")) {
        next(weight, in, content, unread).ifPresent(tensors::add);
      }
    }
    return new Checkpoint(
        content.place(), "tfjs", tensors, Metadata.EMPTY, () -> {}, Optional::empty, unread);
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    return Siblings.present(
        file,
        manifest(content)
            .valueStream()
            .flatMap(group -> group.path("paths").valueStream())
            .map(JsonNode::asText)
            .toList());
  }

  private static JsonNode manifest(Bytes content) {
    JsonNode model = BoundedJson.value(content, "the TensorFlow.js model");
    return model.isArray() ? model : model.path("weightsManifest");
  }

  private static Optional<StoredTensor> next(
      JsonNode weight, ByteReader in, Bytes content, List<Checkpoint.Unread> unread) {
    long[] shape = weight.path("shape").valueStream().mapToLong(size -> size.asLong(-1)).toArray();
    TensorHeader header = TensorHeader.of(content.place(), weight.path("name").asText(), shape);
    String dtype = weight.path("dtype").asText();
    if (dtype.equals("string")) {
      for (long i = 0; i < header.size(); i++) {
        in.take(in.u32(), header.what());
      }
      return Optional.empty();
    }
    JsonNode quantisation = weight.path("quantization");
    String storedAs = quantisation.path("dtype").asText(dtype);
    ScalarType type = TYPES.get(storedAs);
    if (type == null) {
      throw content.error(header.what() + " has the unsupported type '" + storedAs + "'");
    }
    StoredTensor stored =
        DenseTensor.rowMajor(header, type, in.take(header.size() * type.width(), header.what()));
    if (dtype.startsWith("complex")) {
      unread.add(header.asComplex());
    }
    // A graph model keeps the shapes and axes of its operations as whole numbers.
    if (!dtype.startsWith("float") || header.size() == 0) {
      return Optional.empty();
    }
    if (stored.kind() == StoredTensor.Kind.FLOAT) {
      return Optional.of(stored);
    }
    if (!quantisation.path("scale").isNumber() || !quantisation.path("min").isNumber()) {
      throw content.error("damaged: " + header.what() + " is quantised, but has no scale and min");
    }
    return Optional.of(
        Scaling.of(Grouping.runs(header.size(), header.size()), number(quantisation.path("scale")))
            .plus(number(quantisation.path("min")))
            .apply(header.name(), "q" + 8 * type.width() + "_tfjs", stored));
  }

  private static StoredTensor number(JsonNode value) {
    return new ArrayTensor("number", new long[0], new float[] {value.floatValue()});
  }
}

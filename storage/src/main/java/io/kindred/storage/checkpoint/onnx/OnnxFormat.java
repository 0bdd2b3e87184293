package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_INITIALIZER;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_NODE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_ATTRIBUTE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OUTPUT;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** An ONNX model. Its tensors are the initializers of its graph and of the graphs nested in it. */
public final class OnnxFormat implements CheckpointFormat {
  private static final int MODEL_PRODUCER = 2;
  private static final int MODEL_GRAPH = 7;
  private static final int GRAPH_SPARSE_INITIALIZER = 15;
  private static final int SPARSE_VALUES = 1;
  private static final int ATTRIBUTE_GRAPH = 6;
  private static final int MAX_NESTING = 32;

  /** ONNX has no signature: a model starts with its IR version, then one of fields 2 to 8. */
  private static final Pattern START =
      Pattern.compile("\\x08[\\x03-\\x1f][\\x12\\x1a\\x22\\x28\\x32\\x3a\\x42]");

  private record Found(List<OnnxTensor> initializers, List<OnnxTensor> constants) {}

  /** The {@code GraphProto} of a model file, for those who read its operations. */
  public static ProtoMessage graph(Bytes content) {
    return new ProtoMessage(content)
        .message(MODEL_GRAPH)
        .orElseThrow(() -> content.error("truncated: the ONNX model has no graph"));
  }

  @Override
  public boolean recognises(Bytes content) {
    return START.matcher(content.head(3)).matches();
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    OnnxValues values = new OnnxValues(file, content.place());
    List<StoredTensor> tensors = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (OnnxTensor tensor : tensors(content)) {
      // Sibling subgraphs may reuse a name.
      String name = tensor.header().name();
      OnnxTensor distinct =
          names.add(name) ? tensor : OnnxTensor.of(name + "#" + tensors.size(), tensor.proto());
      distinct.open(values).ifPresent(tensors::add);
    }
    TensorHeader.requireBacked(content.place(), tensors, content.length() + values.externalBytes());
    String producer = new ProtoMessage(content).text(MODEL_PRODUCER);
    Metadata attributes =
        producer.isEmpty() ? Metadata.EMPTY : Metadata.of(Map.of("producer", producer));
    return new Checkpoint(
        content.place(),
        "onnx",
        tensors,
        attributes,
        () -> {},
        () ->
            Optional.of(
                OnnxOperations.read(graph(content), new OnnxValues(file, content.place()))));
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    List<String> locations =
        tensors(content).stream()
            .flatMap(tensor -> tensor.external().stream())
            .map(OnnxValues.External::location)
            .toList();
    return Siblings.present(file, locations);
  }

  private static List<OnnxTensor> tensors(Bytes content) {
    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    collect(graph(content), 0, found);
    // Some exporters write every weight as a Constant node instead.
    return found.initializers().isEmpty() ? found.constants() : found.initializers();
  }

  private static void collect(ProtoMessage graph, int depth, Found found) {
    if (depth > MAX_NESTING) {
      throw graph.bytes().error("its graphs are too deeply nested");
    }
    graph.forEach(
        field -> {
          if (field.content() == null) {
            return;
          }
          ProtoMessage member = new ProtoMessage(field.content());
          switch (field.number()) {
            case GRAPH_INITIALIZER -> found.initializers().add(OnnxTensor.of(member));
            case GRAPH_SPARSE_INITIALIZER ->
                member
                    .message(SPARSE_VALUES)
                    .map(OnnxTensor::of)
                    .ifPresent(found.initializers()::add);
            case GRAPH_NODE -> collectFromNode(member, depth, found);
            default -> {}
          }
          TensorHeader.requireFew(
              graph.bytes().place(), found.initializers().size() + found.constants().size());
        });
  }

  private static void collectFromNode(ProtoMessage node, int depth, Found found) {
    OnnxTensor.ofConstant(node.text(NODE_OUTPUT), node).ifPresent(found.constants()::add);
    for (ProtoMessage attribute : node.messages(NODE_ATTRIBUTE)) {
      attribute.message(ATTRIBUTE_GRAPH).ifPresent(graph -> collect(graph, depth + 1, found));
    }
  }
}

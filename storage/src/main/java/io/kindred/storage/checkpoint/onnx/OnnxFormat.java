package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_INITIALIZER;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_NODE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_ATTRIBUTE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_INPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OP_TYPE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OUTPUT;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.packed.Unpacking;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An ONNX model. Its tensors are the initializers of its graph and of the graphs nested in it. */
public final class OnnxFormat implements CheckpointFormat {
  private static final int MODEL_PRODUCER = 2;
  private static final int MODEL_GRAPH = 7;
  private static final int GRAPH_SPARSE_INITIALIZER = 15;
  private static final int SPARSE_VALUES = 1;
  private static final int ATTRIBUTE_GRAPH = 6;
  private static final int MAX_NESTING = 32;
  private static final int MAX_NODES = 1_000_000;

  /** ONNX has no signature: a model starts with its IR version, then one of fields 2 to 8. */
  private static final Pattern START =
      Pattern.compile("\\x08[\\x03-\\x1f][\\x12\\x1a\\x22\\x28\\x32\\x3a\\x42]");

  /** The operators whose constant inputs are weights, not shapes, masks or anchors. */
  private static final Pattern HAS_WEIGHTS =
      Pattern.compile("Conv.*|Gemm|MatMul|Gather|Transpose|LSTM|GRU|RNN|PRelu|.*Normalization");

  private record Found(
      List<OnnxTensor> initializers, List<OnnxTensor> constants, List<ProtoMessage> nodes) {
    static Found in(Bytes content) {
      Found found = new Found(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      collect(graph(content), 0, found);
      return found;
    }

    /** Some exporters write weights as Constant nodes: all of them, or only a few. */
    List<OnnxTensor> tensors() {
      Stream<OnnxTensor> weights = constants.stream();
      if (!initializers.isEmpty()) {
        boolean mostly = values(constants) > values(initializers);
        Set<String> operands = new HashSet<>();
        Set<String> quantised = new HashSet<>();
        for (ProtoMessage node : constants.isEmpty() ? List.<ProtoMessage>of() : nodes) {
          String type = node.text(NODE_OP_TYPE);
          if (QuantisedWeights.isQuantised(type)) {
            quantised.addAll(node.texts(NODE_INPUT));
          } else if (HAS_WEIGHTS.matcher(type).matches()) {
            operands.addAll(node.texts(NODE_INPUT));
          }
        }
        weights =
            weights.filter(
                tensor ->
                    quantised.contains(tensor.header().name())
                        || (tensor.isFloats()
                            && (mostly || operands.contains(tensor.header().name()))));
      }
      return Stream.concat(initializers.stream(), weights).toList();
    }

    private static double values(List<OnnxTensor> tensors) {
      return tensors.stream()
          .filter(OnnxTensor::isFloats)
          .mapToDouble(t -> (double) t.header().size())
          .sum();
    }

    /** Nothing unless the model is quantised, since parsing every node takes time. */
    List<OperationGraph.Operation> quantisedOperations() {
      return nodes.stream().anyMatch(node -> QuantisedWeights.isQuantised(node.text(NODE_OP_TYPE)))
          ? nodes.stream().map(OnnxOperations::operation).toList()
          : List.of();
    }
  }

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

  /** The initializers as they are stored, or the constants of a model that has none. */
  public static List<StoredTensor> initializers(Path file, Bytes content) {
    Found found = Found.in(content);
    return open(found.initializers.isEmpty() ? found.constants : found.initializers, file, content);
  }

  private static List<StoredTensor> open(List<OnnxTensor> listed, Path file, Bytes content) {
    OnnxValues values = new OnnxValues(file, content.place());
    List<StoredTensor> tensors = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (OnnxTensor tensor : listed) {
      // Sibling subgraphs may reuse a name.
      String name = tensor.header().name();
      OnnxTensor distinct =
          names.add(name) ? tensor : OnnxTensor.of(name + "#" + tensors.size(), tensor.proto());
      distinct.open(values).ifPresent(tensors::add);
    }
    TensorHeader.requireBacked(content.place(), tensors, content.length() + values.externalBytes());
    return tensors;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    Found found = Found.in(content);
    List<StoredTensor> tensors = open(found.tensors(), file, content);
    Unpacking unpacking = QuantisedWeights.unpack(tensors, found.quantisedOperations());
    List<Checkpoint.Unread> unread = new ArrayList<>(unpacking.unread());
    found.initializers.stream()
        .filter(OnnxTensor::isComplex)
        .forEach(tensor -> unread.add(tensor.header().asComplex()));
    String producer = new ProtoMessage(content).text(MODEL_PRODUCER);
    Metadata attributes =
        producer.isEmpty() ? Metadata.EMPTY : Metadata.of(Map.of("producer", producer));
    return new Checkpoint(
        content.place(),
        "onnx",
        unpacking.tensors(),
        attributes,
        () -> {},
        () ->
            Optional.of(OnnxOperations.read(graph(content), new OnnxValues(file, content.place()))),
        unread);
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    List<String> locations =
        Found.in(content).tensors().stream()
            .flatMap(tensor -> tensor.external().stream())
            .map(OnnxValues.External::location)
            .toList();
    return Siblings.present(file, locations);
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
    if (found.nodes().size() >= MAX_NODES) {
      throw node.bytes().error("too large: it has over " + MAX_NODES + " nodes");
    }
    found.nodes().add(node);
    OnnxTensor.ofConstant(node.text(NODE_OUTPUT), node).ifPresent(found.constants()::add);
    for (ProtoMessage attribute : node.messages(NODE_ATTRIBUTE)) {
      attribute.message(ATTRIBUTE_GRAPH).ifPresent(graph -> collect(graph, depth + 1, found));
    }
  }
}

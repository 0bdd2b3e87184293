package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_INITIALIZER;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_INPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_NODE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_OUTPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_ATTRIBUTE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_INPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OP_TYPE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OUTPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.VALUE_NAME;

import com.google.protobuf.WireFormat;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the nodes of a {@code GraphProto}. */
final class OnnxOperations {
  private static final int NODE_NAME = 3;
  private static final int ATTRIBUTE_NAME = 1;
  private static final int ATTRIBUTE_FLOAT = 2;
  private static final int ATTRIBUTE_INT = 3;
  private static final int ATTRIBUTE_STRING = 4;
  private static final int ATTRIBUTE_INTS = 8;
  private static final int VALUE_TYPE = 2;
  private static final int TYPE_TENSOR = 1;
  private static final int TENSOR_SHAPE = 2;
  private static final int SHAPE_DIM = 1;
  private static final int DIM_VALUE = 1;

  private OnnxOperations() {}

  static OperationGraph read(ProtoMessage graph, OnnxValues values) {
    Map<String, StoredTensor> constants = new HashMap<>();
    for (ProtoMessage initializer : graph.messages(GRAPH_INITIALIZER)) {
      OnnxTensor.of(initializer)
          .open(values)
          .ifPresent(tensor -> constants.put(tensor.name(), tensor));
    }
    List<Operation> operations = new ArrayList<>();
    for (ProtoMessage node : graph.messages(GRAPH_NODE)) {
      TensorHeader.requireFew(graph.bytes().place(), operations.size() + constants.size());
      Operation operation = operation(node);
      Optional<StoredTensor> constant =
          OnnxTensor.ofConstant(operation.output(), node).flatMap(tensor -> tensor.open(values));
      constant.ifPresentOrElse(
          tensor -> constants.put(tensor.name(), tensor), () -> operations.add(operation));
    }
    Map<String, List<Long>> inputs = new LinkedHashMap<>();
    for (ProtoMessage input : graph.messages(GRAPH_INPUT)) {
      // Old exporters list the initializers among the inputs.
      if (!constants.containsKey(input.text(VALUE_NAME))) {
        inputs.put(input.text(VALUE_NAME), sizes(input));
      }
    }
    List<String> outputs =
        graph.messages(GRAPH_OUTPUT).stream().map(output -> output.text(VALUE_NAME)).toList();
    return new OperationGraph(inputs, operations, outputs, constants);
  }

  static Operation operation(ProtoMessage node) {
    Map<String, Object> attributes = new LinkedHashMap<>();
    for (ProtoMessage attribute : node.messages(NODE_ATTRIBUTE)) {
      attributes.put(attribute.text(ATTRIBUTE_NAME), value(attribute));
    }
    String output = node.texts(NODE_OUTPUT).stream().findFirst().orElse("");
    String name = node.text(NODE_NAME);
    return new Operation(
        name.isEmpty() ? output : name,
        node.text(NODE_OP_TYPE),
        node.texts(NODE_INPUT),
        output,
        Metadata.of(attributes));
  }

  /** Some writers leave a zero out, so that is the value of an attribute with no other. */
  private static Object value(ProtoMessage attribute) {
    long[] integers = attribute.integers(ATTRIBUTE_INTS);
    if (integers.length > 0) {
      return Arrays.stream(integers).boxed().toList();
    }
    List<Object> scalars = new ArrayList<>(attribute.texts(ATTRIBUTE_STRING));
    attribute.forEachNumber(
        ATTRIBUTE_FLOAT,
        WireFormat.WIRETYPE_FIXED32,
        bits -> scalars.add(Float.intBitsToFloat((int) bits)));
    return scalars.isEmpty() ? attribute.integer(ATTRIBUTE_INT) : scalars.get(0);
  }

  /** What a {@code ValueInfoProto} declares; 0 for a size that is left open. */
  static List<Long> sizes(ProtoMessage input) {
    return input
        .message(VALUE_TYPE)
        .flatMap(type -> type.message(TYPE_TENSOR))
        .flatMap(tensor -> tensor.message(TENSOR_SHAPE))
        .stream()
        .flatMap(shape -> shape.messages(SHAPE_DIM).stream())
        .map(dim -> Math.max(0, dim.integer(DIM_VALUE)))
        .toList();
  }
}

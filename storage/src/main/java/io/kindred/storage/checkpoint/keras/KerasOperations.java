package io.kindred.storage.checkpoint.keras;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the layers in the configuration of a Sequential or Functional model of Keras 2 or 3. */
final class KerasOperations {
  private static final String IMPLIED_INPUT = "input of the model";

  private KerasOperations() {}

  /**
   * Gives each layer its tensors; empty for a subclassed model, whose layers are code.
   *
   * @param archived whether tensors are named by {@link LayerOrder#groupsOf}, and not by layer
   */
  static Optional<OperationGraph> read(
      JsonNode model, List<StoredTensor> tensors, boolean archived) {
    JsonNode config = model.path("config");
    JsonNode layers = config.isArray() ? config : config.path("layers");
    if (!layers.isArray() || layers.isEmpty()) {
      return Optional.empty();
    }
    List<String> groups = archived ? LayerOrder.groupsOf(model) : List.of();
    Map<String, List<Long>> inputs = new LinkedHashMap<>();
    List<Operation> operations = new ArrayList<>();
    String previous = IMPLIED_INPUT;
    for (int i = 0; i < layers.size(); i++) {
      JsonNode layer = layers.get(i);
      String type = layer.path("class_name").asText();
      String name = layer.path("config").path("name").asText();
      if (type.equals("InputLayer") || i == 0) {
        inputs.put(type.equals("InputLayer") ? name : IMPLIED_INPUT, inputSizes(layer));
      }
      if (!type.equals("InputLayer")) {
        List<String> read =
            new ArrayList<>(
                layer.has("inbound_nodes")
                    ? producers(layer.path("inbound_nodes"))
                    : List.of(previous));
        String prefix =
            i < groups.size() ? "layers." + groups.get(i) + "." : name.replace('/', '.') + ".";
        tensors.stream()
            .map(StoredTensor::name)
            .filter(each -> each.replace('\\', '.').startsWith(prefix))
            .forEach(read::add);
        operations.add(new Operation(name, type, read, name, attributes(layer.path("config"))));
      }
      previous = name;
    }
    JsonNode named = config.path("output_layers");
    List<String> outputs =
        named.path(0).isArray()
            ? named.valueStream().map(each -> each.path(0).asText()).toList()
            : List.of(named.path(0).asText(previous));
    Map<String, StoredTensor> constants = new HashMap<>();
    tensors.forEach(tensor -> constants.put(tensor.name(), tensor));
    return Optional.of(new OperationGraph(inputs, operations, outputs, constants));
  }

  private static List<Long> inputSizes(JsonNode layer) {
    return Stream.of(
            "/config/batch_shape", "/config/batch_input_shape", "/build_config/input_shape")
        .map(layer::at)
        .filter(JsonNode::isArray)
        .limit(1)
        .flatMap(JsonNode::valueStream)
        .map(JsonNode::asLong)
        .toList();
  }

  /**
   * The layers read, over all calls: Keras 3 names them in each tensor's history, Keras 2 first.
   */
  private static List<String> producers(JsonNode calls) {
    List<JsonNode> histories = calls.findValues("keras_history");
    Stream<JsonNode> sources =
        histories.isEmpty()
            ? calls.valueStream().flatMap(JsonNode::valueStream)
            : histories.stream();
    return sources.map(source -> source.path(0).asText()).toList();
  }

  private static Metadata attributes(JsonNode config) {
    Map<String, Object> values = new LinkedHashMap<>();
    if (config.isObject()) {
      BoundedJson.toMap(config).forEach((name, value) -> values.put(name.toString(), value));
    }
    // An object here, such as a custom function, must not read as no activation.
    if (config.path("activation").isObject()) {
      values.put(
          "activation",
          config.at("/activation/class_name").asText()
              + " "
              + config.at("/activation/config").asText());
    }
    return Metadata.of(values);
  }
}

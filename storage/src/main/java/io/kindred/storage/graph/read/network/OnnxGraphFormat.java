package io.kindred.storage.graph.read.network;

import static io.kindred.storage.checkpoint.onnx.OnnxFields.GRAPH_NODE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_INPUT;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OP_TYPE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OUTPUT;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.onnx.OnnxCosts;
import io.kindred.storage.checkpoint.onnx.OnnxFormat;
import io.kindred.storage.checkpoint.onnx.ProtoMessage;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The operations of an ONNX model, joined by the tensors that they pass on. It is never detected:
 * unless the user asks for this format, such a file is a checkpoint.
 */
public final class OnnxGraphFormat implements GraphFormat {
  private static final Set<String> WITH_BODIES = Set.of("If", "Loop", "Scan");

  /** What a node's label says. */
  public enum Labels {
    /** The operator alone. */
    TYPES,
    /** The operator with its attributes, shape and costs; see {@link OnnxCosts}. */
    SHAPES
  }

  private final Labels labels;

  public OnnxGraphFormat(Labels labels) {
    this.labels = labels;
  }

  @Override
  public String name() {
    return labels == Labels.TYPES ? "onnx" : "onnx-shapes";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    return false;
  }

  @Override
  public void read(Reading reading) {
    Source source = reading.source();
    ProtoMessage model = OnnxFormat.graph(content(source));
    OnnxCosts costs = labels == Labels.SHAPES ? new OnnxCosts(model) : null;
    Graph.Builder graph = Graph.directed();
    Map<String, Integer> producers = new HashMap<>();
    List<List<String>> inputs = new ArrayList<>();
    long links = 0;
    for (ProtoMessage operation : model.messages(GRAPH_NODE)) {
      String type = operation.text(NODE_OP_TYPE);
      String label = costs == null ? type : costs.describe(operation);
      if (type.equals("Constant")) {
        // Exporters differ on whether a value is such a node or an initializer.
        reading.notes().add("Constant nodes are left out, as weights are");
        continue;
      }
      if (WITH_BODIES.contains(type)) {
        reading.notes().add("the graphs inside If, Loop and Scan are left out");
      }
      int node = graph.addNode(label);
      operation.texts(NODE_OUTPUT).forEach(tensor -> producers.put(tensor, node));
      inputs.add(operation.texts(NODE_INPUT));
      links += inputs.get(node).size();
      Limits.checkGraphSize(links + producers.size(), source.name());
    }
    if (costs != null) {
      costs.notes().forEach(reading.notes()::add);
    }
    // The empty name marks an optional input or output that is absent.
    producers.remove("");
    for (int node = 0; node < inputs.size(); node++) {
      for (String tensor : inputs.get(node)) {
        Integer producer = producers.get(tensor);
        if (producer != null) {
          graph.addEdge(producer, node, "");
        }
      }
    }
    Graph built = graph.build();
    String id = source.shortName();
    reading.emit(
        () ->
            new GraphRecord(
                id, source.name(), built, Metadata.EMPTY, built.nodeCount(), built.edgeCount()));
  }

  /** A plain file is mapped, so that its weights are never read. */
  private static Bytes content(Source source) {
    if (source.path().isPresent() && !source.fileName().endsWith(".gz")) {
      return Bytes.of(source.path().get());
    }
    try (InputStream in = source.open()) {
      byte[] bytes = in.readNBytes(4 * Limits.RECORD_CHARACTERS);
      if (in.read() >= 0) {
        throw new InputException(source.name(), "a model this large must be a plain file on disk");
      }
      return Bytes.of(source.name(), bytes);
    } catch (IOException e) {
      throw source.failure(e);
    }
  }
}

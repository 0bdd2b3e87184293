package io.kindred.storage.checkpoint.tensorflow;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.onnx.ProtoMessage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A SavedModel's {@code saved_model.pb}, whose weights are the checkpoint in {@code variables/}, or
 * a frozen graph, whose weights are its {@code Const} nodes.
 */
public final class GraphDefFormat implements CheckpointFormat {
  private static final int SAVED_MODEL_META_GRAPH = 2;
  private static final int META_GRAPH_GRAPH = 2;
  private static final int GRAPH_NODE = 1;
  private static final int NODE_NAME = 1;
  private static final int NODE_OP = 2;
  private static final int NODE_ATTRIBUTE = 5;
  private static final int ENTRY_VALUE = 2;
  private static final int ATTRIBUTE_TENSOR = 8;
  private static final int TENSOR_CONTENT = 4;
  private static final int TENSOR_FLOATS = 5;
  private static final String VARIABLES = "variables";
  private static final String INDEX = VARIABLES + "/variables.index";
  private static final String LENGTH = "[\\x80-\\xff]{0,4}[\\x00-\\x7f]";

  /** Neither has a signature. This is version 1, then a meta graph with one of its fields. */
  private static final Pattern SAVED_MODEL =
      Pattern.compile("\\x08\\x01\\x12" + LENGTH + "[\\x0a\\x12\\x1a\\x22\\x2a\\x32\\x3a]");

  /** This is a first node: its name, then an operation that needs no input. */
  private static final Pattern GRAPH =
      Pattern.compile(
          "(?s)\\x0a" + LENGTH + "\\x0a.[ -~]{1,127}\\x12(\\x05Const|\\x0bPlaceholder|\\x04NoOp)");

  @Override
  public boolean recognises(Bytes content) {
    return isSavedModel(content) || GRAPH.matcher(content.head(160)).lookingAt();
  }

  @Override
  public boolean isLastResort() {
    return true;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    ProtoMessage graph = new ProtoMessage(content);
    if (isSavedModel(content)) {
      Path index = Siblings.resolve(file, INDEX);
      if (Files.isRegularFile(index)) {
        Checkpoint variables = new BundleFormat().read(index, LfsPointer.refuse(Bytes.of(index)));
        if (!variables.tensors().isEmpty() || !variables.unread().isEmpty()) {
          return variables;
        }
      }
      graph =
          graph
              .message(SAVED_MODEL_META_GRAPH)
              .flatMap(meta -> meta.message(META_GRAPH_GRAPH))
              .orElseThrow(() -> content.error("truncated: the SavedModel has no graph"));
    }
    TensorCollector model = new TensorCollector();
    for (ProtoMessage node : graph.messages(GRAPH_NODE)) {
      String operation = node.text(NODE_OP);
      if (operation.matches("VarHandleOp|Variable(V2)?")) {
        throw content.error(
            isSavedModel(content)
                ? "needs the file '" + INDEX + "', which is missing"
                : "a TensorFlow graph whose variables are not frozen; open its checkpoint's .index file");
      } else if (operation.equals("Const")) {
        for (ProtoMessage attribute : node.messages(NODE_ATTRIBUTE)) {
          attribute
              .message(ENTRY_VALUE)
              .flatMap(value -> value.message(ATTRIBUTE_TENSOR))
              .ifPresent(
                  tensor -> constant(model.header(node.text(NODE_NAME), tensor), tensor, model));
        }
      }
    }
    return model.toCheckpoint(content.place(), content.length());
  }

  /**
   * Single numbers, wide whole numbers and fills with one value are the arguments of operations.
   */
  private static void constant(TensorHeader header, ProtoMessage tensor, TensorCollector model) {
    ScalarType type = header.size() > 1 ? model.type(header, tensor).orElse(null) : null;
    if (type == null || type == ScalarType.I32 || type == ScalarType.I64) {
      return;
    }
    Bytes values =
        tensor
            .content(TENSOR_CONTENT)
            .or(
                () ->
                    tensor
                        .content(TENSOR_FLOATS)
                        .filter(floats -> floats.length() == 4 * header.size()))
            .orElse(null);
    if (values != null) {
      model.add(DenseTensor.rowMajor(header, type, values));
    } else if (tensor.bytes().length() > header.size() + 32) {
      model.leaveOut(header, "its values are listed one by one");
    }
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    if (!isSavedModel(content)) {
      return List.of();
    }
    List<String> names = new ArrayList<>(List.of("keras_metadata.pb", "fingerprint.pb"));
    names.addAll(Siblings.namesIn(file, VARIABLES));
    return Siblings.present(file, names);
  }

  private static boolean isSavedModel(Bytes content) {
    return SAVED_MODEL.matcher(content.head(16)).lookingAt();
  }
}

package io.kindred.storage.checkpoint.onnx;

/** The field numbers of {@code onnx.proto} that several readers need, as MESSAGE_FIELD. */
public final class OnnxFields {
  public static final int GRAPH_NODE = 1;
  public static final int GRAPH_INITIALIZER = 5;
  public static final int GRAPH_INPUT = 11;
  public static final int GRAPH_OUTPUT = 12;
  public static final int NODE_INPUT = 1;
  public static final int NODE_OUTPUT = 2;
  public static final int NODE_OP_TYPE = 4;
  public static final int NODE_ATTRIBUTE = 5;
  public static final int ATTRIBUTE_TENSOR = 5;
  public static final int VALUE_NAME = 1;

  private OnnxFields() {}
}

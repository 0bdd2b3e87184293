package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxFields.ATTRIBUTE_TENSOR;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_ATTRIBUTE;
import static io.kindred.storage.checkpoint.onnx.OnnxFields.NODE_OP_TYPE;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockTensor;
import io.kindred.storage.checkpoint.binary.BlockType;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A {@code TensorProto}: its name, shape and type, and where its values are. */
record OnnxTensor(TensorHeader header, ProtoMessage proto) {
  private static final int DIMS = 1;
  private static final int DATA_TYPE = 2;
  private static final int NAME = 8;
  private static final int RAW_DATA = 9;
  private static final int EXTERNAL_DATA = 13;
  private static final int DATA_LOCATION = 14;
  private static final int ENTRY_KEY = 1;
  private static final int ENTRY_VALUE = 2;

  /** Strings, booleans and complex numbers. */
  private static final Set<Long> NOT_REAL = Set.of(8L, 9L, 14L, 15L);

  private static final Set<Long> COMPLEX = Set.of(14L, 15L);
  private static final Set<Long> FLOATS = Set.of(1L, 10L, 11L, 16L);

  private static final Map<Long, BlockType> FOUR_BIT =
      Map.of(21L, BlockType.U4, 22L, BlockType.I4, 23L, BlockType.F4);

  static OnnxTensor of(ProtoMessage proto) {
    return of(proto.text(NAME), proto);
  }

  /** The tensor of a {@code Constant} node, or nothing for any other node. */
  static Optional<OnnxTensor> ofConstant(String name, ProtoMessage node) {
    return node.messages(NODE_ATTRIBUTE).stream()
        .filter(attribute -> node.text(NODE_OP_TYPE).equals("Constant"))
        .flatMap(attribute -> attribute.message(ATTRIBUTE_TENSOR).stream())
        .findFirst()
        .map(tensor -> of(name, tensor));
  }

  static OnnxTensor of(String name, ProtoMessage proto) {
    return new OnnxTensor(
        TensorHeader.of(proto.bytes().place(), name, proto.integers(DIMS)), proto);
  }

  /** Whether it holds more than one floating-point number of 16 bits or more. */
  boolean isFloats() {
    return header.size() > 1 && FLOATS.contains(proto.integer(DATA_TYPE));
  }

  boolean isComplex() {
    return COMPLEX.contains(proto.integer(DATA_TYPE));
  }

  /** The tensor, if it holds real numbers. */
  Optional<StoredTensor> open(OnnxValues values) {
    long code = proto.integer(DATA_TYPE);
    if (NOT_REAL.contains(code) || header.size() == 0) {
      return Optional.empty();
    }
    BlockType packed = FOUR_BIT.get(code);
    if (packed != null) {
      Bytes data = data(values, ScalarType.U8, packed.bytesFor(header.size()));
      return Optional.of(new BlockTensor(header, packed, data));
    }
    ScalarType type = scalarType(code);
    return Optional.of(DenseTensor.rowMajor(header, type, data(values, type, header.size())));
  }

  Optional<OnnxValues.External> external() {
    if (proto.integer(DATA_LOCATION) != 1) {
      return Optional.empty();
    }
    String location = "";
    String offset = "0";
    for (ProtoMessage entry : proto.messages(EXTERNAL_DATA)) {
      switch (entry.text(ENTRY_KEY)) {
        case "location" -> location = entry.text(ENTRY_VALUE);
        case "offset" -> offset = entry.text(ENTRY_VALUE);
        default -> {}
      }
    }
    if (!offset.matches("\\d{1,18}") || location.length() > TensorHeader.MAX_NAME) {
      throw proto.bytes().error("damaged: " + header.what() + " has no valid external location");
    }
    return Optional.of(new OnnxValues.External(location, Long.parseLong(offset)));
  }

  private Bytes data(OnnxValues values, ScalarType type, long count) {
    return external()
        .map(values::external)
        .or(() -> proto.content(RAW_DATA))
        .orElseGet(() -> values.typed(this, type, count));
  }

  private ScalarType scalarType(long code) {
    return switch (code == (int) code ? (int) code : 0) {
      case 1 -> ScalarType.F32;
      case 2 -> ScalarType.U8;
      case 3 -> ScalarType.I8;
      case 4 -> ScalarType.U16;
      case 5 -> ScalarType.I16;
      case 6 -> ScalarType.I32;
      case 7 -> ScalarType.I64;
      case 10 -> ScalarType.F16;
      case 11 -> ScalarType.F64;
      case 12 -> ScalarType.U32;
      case 13 -> ScalarType.U64;
      case 16 -> ScalarType.BF16;
      case 17 -> ScalarType.F8_E4M3;
      case 18 -> ScalarType.F8_E4M3FNUZ;
      case 19 -> ScalarType.F8_E5M2;
      case 20 -> ScalarType.F8_E5M2FNUZ;
      case 24 -> ScalarType.F8_E8M0;
      default -> throw proto.bytes().error(header.what() + " has the unsupported type " + code);
    };
  }
}

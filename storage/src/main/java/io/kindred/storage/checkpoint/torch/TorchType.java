package io.kindred.storage.checkpoint.torch;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.ScalarType;
import org.jspecify.annotations.Nullable;

/**
 * A PyTorch element type.
 *
 * @param scalar null for booleans and complex numbers
 * @param width the bytes that an element takes
 */
record TorchType(@Nullable ScalarType scalar, int width) {
  /** The type of a storage class, such as {@code torch.FloatStorage}, or of a dtype. */
  static TorchType named(String place, String dottedName) {
    return switch (dottedName.substring(dottedName.lastIndexOf('.') + 1)) {
      case "DoubleStorage", "float64" -> real(ScalarType.F64);
      case "FloatStorage", "float32" -> real(ScalarType.F32);
      case "HalfStorage", "float16" -> real(ScalarType.F16);
      case "BFloat16Storage", "bfloat16" -> real(ScalarType.BF16);
      case "float8_e4m3fn" -> real(ScalarType.F8_E4M3);
      case "float8_e5m2" -> real(ScalarType.F8_E5M2);
      case "float8_e4m3fnuz" -> real(ScalarType.F8_E4M3FNUZ);
      case "float8_e5m2fnuz" -> real(ScalarType.F8_E5M2FNUZ);
      case "float8_e8m0fnu" -> real(ScalarType.F8_E8M0);
      case "LongStorage", "int64" -> real(ScalarType.I64);
      case "IntStorage", "QInt32Storage", "int32" -> real(ScalarType.I32);
      case "ShortStorage", "int16" -> real(ScalarType.I16);
      case "CharStorage", "QInt8Storage", "int8" -> real(ScalarType.I8);
      case "ByteStorage", "QUInt8Storage", "UntypedStorage", "uint8" -> real(ScalarType.U8);
      case "uint16" -> real(ScalarType.U16);
      case "uint32" -> real(ScalarType.U32);
      case "uint64" -> real(ScalarType.U64);
      case "BoolStorage", "bool" -> new TorchType(null, 1);
      case "complex32" -> new TorchType(null, 4);
      case "ComplexFloatStorage", "complex64" -> new TorchType(null, 8);
      case "ComplexDoubleStorage", "complex128" -> new TorchType(null, 16);
      default -> throw new InputException(place, "holds the unsupported type '" + dottedName + "'");
    };
  }

  boolean isComplex() {
    return scalar == null && width > 1;
  }

  private static TorchType real(ScalarType scalar) {
    return new TorchType(scalar, scalar.width());
  }
}

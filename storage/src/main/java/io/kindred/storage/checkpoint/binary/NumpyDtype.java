package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A NumPy type code such as {@code <f4}.
 *
 * @param type null for what is no real number: booleans, complex numbers, text and objects
 */
public record NumpyDtype(String code, @Nullable ScalarType type, ByteOrder order) {
  private static final Pattern REAL = Pattern.compile("[<>|=]?([fiu])([1248])");

  public static NumpyDtype parse(String code) {
    ByteOrder order = code.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    Matcher real = REAL.matcher(code);
    if (!real.matches()) {
      // NumPy has no bfloat16 of its own, so it saves JAX's as two plain bytes.
      return new NumpyDtype(
          code, code.endsWith("bfloat16") || code.endsWith("V2") ? ScalarType.BF16 : null, order);
    }
    String name = real.group(1).toUpperCase(Locale.ROOT) + 8 * Integer.parseInt(real.group(2));
    return new NumpyDtype(code, ScalarType.named(name).orElse(null), order);
  }

  /** An array of this type as unread, if it holds numbers that are not read. */
  public Optional<Checkpoint.Unread> unread(TensorHeader array) {
    if (type == null && code.matches(".?[Vf]\\d+")) {
      return Optional.of(
          new Checkpoint.Unread(array.name(), "the unsupported type " + code, array.size()));
    }
    return code.matches(".?c\\d+") ? Optional.of(array.asComplex()) : Optional.empty();
  }

  /** The array at the start of {@code data}, if it holds real numbers. */
  public Optional<StoredTensor> tensor(TensorHeader header, Bytes data, boolean fortranOrder) {
    if (type == null) {
      return Optional.empty();
    }
    return Optional.of(
        fortranOrder
            ? DenseTensor.columnMajor(header, type, data.order(order))
            : DenseTensor.rowMajor(header, type, data.order(order)));
  }
}

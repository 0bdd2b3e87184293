package io.kindred.storage.checkpoint.gguf;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.ScalarType;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a GGUF file's typed keys. It keeps short single values, but not the tokenizer's. */
final class GgufSettings {
  private static final int BOOL = 7;
  private static final int STRING = 8;
  private static final int ARRAY = 9;
  private static final int MAX_KEYS = 10_000;
  private static final int MAX_TEXT = 1024;
  private static final int MAX_NESTING = 8;

  private GgufSettings() {}

  /** Reads the count of keys, and then the keys. */
  static Map<String, Object> read(ByteReader in) {
    long count = count(in, "settings");
    if (count > MAX_KEYS) {
      throw in.error("too large: it claims " + count + " settings");
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    for (long i = 0; i < count; i++) {
      String key = in.take(in.i64(), "a setting's name").text();
      Object value = value(in, in.u32(), 0);
      if (value != null && key.length() <= MAX_TEXT && !key.startsWith("tokenizer.")) {
        settings.put(key, value);
      }
    }
    return settings;
  }

  /** Reads a count of things that each take at least a byte. */
  static long count(ByteReader in, String things) {
    long count = in.i64();
    if (count < 0 || count > in.remaining()) {
      throw in.error(
          "truncated, or its header claims more than the file holds: %s %s"
              .formatted(Long.toUnsignedString(count), things));
    }
    return count;
  }

  private static @Nullable Object value(ByteReader in, long type, int depth) {
    if (type == STRING) {
      Bytes text = in.take(in.i64(), "a setting's text");
      return depth == 0 && text.length() <= MAX_TEXT ? text.text() : null;
    }
    if (type == ARRAY) {
      skipArray(in, depth + 1);
      return null;
    }
    ScalarType scalar = scalarType(in, type);
    double number = scalar.get(in.take(scalar.width(), "a setting").window(0, scalar.width()), 0);
    if (type == BOOL) {
      return number != 0;
    }
    if (scalar.kind() == StoredTensor.Kind.INTEGER) {
      return (long) number;
    }
    return scalar == ScalarType.F32 ? (Object) (float) number : (Object) number;
  }

  private static void skipArray(ByteReader in, int depth) {
    if (depth > MAX_NESTING) {
      throw in.error("its settings are too deeply nested");
    }
    long type = in.u32();
    long count = count(in, "values in a setting");
    if (type != STRING && type != ARRAY) {
      in.take(count * scalarType(in, type).width(), "a setting's values");
      return;
    }
    for (long i = 0; i < count; i++) {
      value(in, type, depth);
    }
  }

  private static ScalarType scalarType(ByteReader in, long type) {
    return switch ((int) type) {
      case 0, BOOL -> ScalarType.U8;
      case 1 -> ScalarType.I8;
      case 2 -> ScalarType.U16;
      case 3 -> ScalarType.I16;
      case 4 -> ScalarType.U32;
      case 5 -> ScalarType.I32;
      case 6 -> ScalarType.F32;
      case 10 -> ScalarType.U64;
      case 11 -> ScalarType.I64;
      case 12 -> ScalarType.F64;
      default -> throw in.error("damaged: a setting has the unknown type " + type);
    };
  }
}

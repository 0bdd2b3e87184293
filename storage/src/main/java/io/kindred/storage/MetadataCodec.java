package io.kindred.storage;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The stored form of {@link Metadata}: the number of entries, then each name and value. A value is
 * a type byte and its content; a list's content is its length and its values.
 */
public final class MetadataCodec {
  private static final int TEXT = 0;
  private static final int WHOLE = 1;
  private static final int REAL = 2;
  private static final int FALSE = 3;
  private static final int TRUE = 4;
  private static final int LIST = 5;

  private MetadataCodec() {}

  public static void write(Metadata metadata, ByteSink out) {
    out.writeVarLong(metadata.asMap().size());
    metadata
        .asMap()
        .forEach(
            (name, value) -> {
              out.writeString(name);
              writeValue(value, out);
            });
  }

  private static void writeValue(Object value, ByteSink out) {
    if (value instanceof String text) {
      out.writeByte(TEXT);
      out.writeString(text);
    } else if (value instanceof Long whole) {
      out.writeByte(WHOLE);
      out.writeSigned(whole);
    } else if (value instanceof Double real) {
      out.writeByte(REAL);
      out.writeVarLong(Long.reverseBytes(Double.doubleToLongBits(real)));
    } else if (value instanceof Boolean truth) {
      out.writeByte(truth ? TRUE : FALSE);
    } else {
      List<?> list = (List<?>) value;
      out.writeByte(LIST);
      out.writeVarLong(list.size());
      list.forEach(item -> writeValue(item, out));
    }
  }

  public static Metadata read(ByteCursor in) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int entries = in.readVarInt(); entries > 0; entries--) {
      String name = in.readString();
      int type = in.readByte();
      values.put(name, type == LIST ? readList(in) : readScalar(in, type));
    }
    return Metadata.of(values);
  }

  private static List<Object> readList(ByteCursor in) {
    return Stream.generate(() -> readScalar(in, in.readByte())).limit(in.readVarInt()).toList();
  }

  private static Object readScalar(ByteCursor in, int type) {
    return switch (type) {
      case TEXT -> in.readString();
      case WHOLE -> in.readSigned();
      case REAL -> Double.longBitsToDouble(Long.reverseBytes(in.readVarLong()));
      case FALSE -> false;
      case TRUE -> true;
      default -> throw new KindredException("stored metadata is damaged: value type " + type);
    };
  }
}

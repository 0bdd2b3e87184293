package io.kindred.storage.table.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.checkpoint.binary.SmallFloats;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Gives a stored value its meaning. A file states that as a logical type, as an older converted
 * type, or as both. Dates and times become ISO 8601 text.
 */
final class ParquetValues {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  private ParquetValues() {}

  static @Nullable Object of(Group record, int field, int i, SchemaElement column, Notes notes) {
    return switch (column.type) {
      case BOOLEAN -> record.getBoolean(field, i);
      case FLOAT -> Double.valueOf(Float.toString(record.getFloat(field, i)));
      case DOUBLE -> record.getDouble(field, i);
      case INT32 -> ofWhole(record.getInteger(field, i), Integer.SIZE, column);
      case INT64 -> ofWhole(record.getLong(field, i), Long.SIZE, column);
      case INT96 ->
          ofJulian(record.getInt96(field, i).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          ofBytes(record.getBinary(field, i).getBytes(), column, notes);
    };
  }

  private static Object ofWhole(long value, int bits, SchemaElement column) {
    LogicalType logical = Objects.requireNonNullElseGet(column.logicalType, LogicalType::new);
    if (logical.isSetTIMESTAMP()) {
      TimestampType type = logical.getTIMESTAMP();
      return timestamp(Instant.EPOCH.plus(value, unit(type.unit)), type.isAdjustedToUTC);
    } else if (logical.isSetTIME()) {
      return LocalTime.MIDNIGHT.plus(value, unit(logical.getTIME().unit)).toString();
    } else if (column.converted_type == null) {
      return value;
    }
    return switch (column.converted_type) {
      case DATE -> LocalDate.ofEpochDay(value).toString();
      case DECIMAL -> decimal(BigInteger.valueOf(value), column);
      case TIMESTAMP_MILLIS -> timestamp(Instant.ofEpochMilli(value), true);
      case TIMESTAMP_MICROS -> timestamp(Instant.EPOCH.plus(value, ChronoUnit.MICROS), true);
      case TIME_MILLIS -> LocalTime.MIDNIGHT.plus(value, ChronoUnit.MILLIS).toString();
      case TIME_MICROS -> LocalTime.MIDNIGHT.plus(value, ChronoUnit.MICROS).toString();
      case UINT_32, UINT_64 ->
          value < 0
              ? BigInteger.valueOf(value).add(BigInteger.ONE.shiftLeft(bits))
              : (Object) value;
      default -> value;
    };
  }

  private static ChronoUnit unit(org.apache.parquet.format.TimeUnit stored) {
    return stored.isSetMILLIS()
        ? ChronoUnit.MILLIS
        : stored.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }

  private static String timestamp(Instant moment, boolean inUtc) {
    String text = moment.toString();
    return inUtc ? text : text.substring(0, text.length() - 1);
  }

  /** The timestamp of Spark and Impala. */
  private static String ofJulian(ByteBuffer stored) {
    long nanos = stored.getLong();
    Instant day = Instant.EPOCH.plus(stored.getInt() - JULIAN_DAY_OF_EPOCH, ChronoUnit.DAYS);
    return timestamp(day.plusNanos(nanos), true);
  }

  private static Object decimal(BigInteger unscaled, SchemaElement column) {
    return column.scale == 0
        ? unscaled
        : (Object) new BigDecimal(unscaled, column.scale).doubleValue();
  }

  private static @Nullable Object ofBytes(byte[] bytes, SchemaElement column, Notes notes) {
    LogicalType logical = Objects.requireNonNullElseGet(column.logicalType, LogicalType::new);
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    if (column.converted_type == ConvertedType.DECIMAL) {
      return decimal(new BigInteger(bytes), column);
    } else if (logical.isSetFLOAT16()) {
      return (double) SmallFloats.fromF16(buffer.order(ByteOrder.LITTLE_ENDIAN).getShort());
    } else if (logical.isSetUUID()) {
      return new UUID(buffer.getLong(), buffer.getLong()).toString();
    }
    String text = new String(bytes, UTF_8);
    boolean stated = logical.isSetSTRING() || column.converted_type == ConvertedType.UTF8;
    // Old writers do not mark their text.
    boolean unmarked =
        column.type_length == 0
            && text.chars().noneMatch(c -> c == '\uFFFD' || (c < ' ' && !Words.isSpace(c)));
    if (stated || unmarked) {
      return text;
    }
    notes.add("column " + Words.quote(column.name) + " holds bytes, which are left out");
    return null;
  }
}

package io.kindred.storage.checkpoint.onnx;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A protobuf message that stays in its file. Every accessor walks the fields anew and skips the
 * content of the others, so a message costs no memory however large it is.
 */
public record ProtoMessage(Bytes bytes) {
  private static final int BUFFER_BYTES = 128;
  private static final int MAX_REPEATS = 1_000_000;

  /**
   * One field as it was written.
   *
   * @param value a varint, or the bits of a fixed-width number
   * @param content a string, a nested message or packed numbers; null for a single number
   */
  public record Field(int number, long value, @Nullable Bytes content) {}

  /** Visits the fields in the order written. */
  public void forEach(Consumer<Field> visitor) {
    try {
      CodedInputStream in = streamFrom(0);
      for (long position = 0; position < bytes.length(); ) {
        in.resetSizeCounter();
        int tag = in.readTag();
        long value = readValue(in, tag);
        position += in.getTotalBytesRead();
        int number = WireFormat.getTagFieldNumber(tag);
        Bytes content = null;
        if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
          content = bytes.slice(position, value, "a protobuf field");
          position += value;
          // The stream counts in 32 bits, so a long field is left behind rather than skipped.
          if (value > BUFFER_BYTES) {
            in = streamFrom(position);
          } else {
            in.skipRawBytes((int) value);
          }
        }
        visitor.accept(new Field(number, value, content));
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The contents of a repeated field of strings, bytes or messages. */
  public List<Bytes> contents(int number) {
    List<Bytes> contents = new ArrayList<>();
    forEach(
        field -> {
          if (field.number() == number && field.content() != null) {
            requireFew(contents.size());
            contents.add(field.content());
          }
        });
    return contents;
  }

  /** The content of a single field; as in protobuf, the last one written wins. */
  public Optional<Bytes> content(int number) {
    return contents(number).stream().reduce((earlier, later) -> later);
  }

  public List<ProtoMessage> messages(int number) {
    return contents(number).stream().map(ProtoMessage::new).toList();
  }

  public Optional<ProtoMessage> message(int number) {
    return content(number).map(ProtoMessage::new);
  }

  public List<String> texts(int number) {
    return contents(number).stream().map(Bytes::text).toList();
  }

  /** A string field; empty if it is absent. */
  public String text(int number) {
    return content(number).map(Bytes::text).orElse("");
  }

  /** An integer field; zero if it is absent. */
  public long integer(int number) {
    long[] values = integers(number);
    return values.length == 0 ? 0 : values[values.length - 1];
  }

  /** A short repeated integer field, packed or not. */
  public long[] integers(int number) {
    List<Long> values = new ArrayList<>();
    forEachNumber(
        number,
        WireFormat.WIRETYPE_VARINT,
        value -> {
          requireFew(values.size());
          values.add(value);
        });
    return values.stream().mapToLong(Long::longValue).toArray();
  }

  /** Visits a repeated field of numbers of this wire type, packed or not. Floats come as bits. */
  public void forEachNumber(int number, int wireType, LongConsumer visitor) {
    forEach(
        field -> {
          if (field.number() != number) {
            return;
          }
          if (field.content() == null) {
            visitor.accept(field.value());
          } else {
            unpack(field.content(), wireType, visitor);
          }
        });
  }

  private void unpack(Bytes packed, int wireType, LongConsumer visitor) {
    try {
      CodedInputStream in = CodedInputStream.newInstance(packed.cursor(), BUFFER_BYTES);
      while (!in.isAtEnd()) {
        visitor.accept(readValue(in, wireType));
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private CodedInputStream streamFrom(long position) {
    return CodedInputStream.newInstance(bytes.from(position).cursor(), BUFFER_BYTES);
  }

  /** A number, or the length of the content that follows. */
  private long readValue(CodedInputStream in, int tag) throws IOException {
    return switch (WireFormat.getTagWireType(tag)) {
      case WireFormat.WIRETYPE_VARINT, WireFormat.WIRETYPE_LENGTH_DELIMITED -> in.readRawVarint64();
      case WireFormat.WIRETYPE_FIXED32 -> in.readRawLittleEndian32();
      case WireFormat.WIRETYPE_FIXED64 -> in.readRawLittleEndian64();
      default -> throw bytes.error("damaged: a protobuf field has an unknown type");
    };
  }

  private void requireFew(int repeats) {
    if (repeats >= MAX_REPEATS) {
      throw bytes.error("too large: a protobuf field repeats over " + MAX_REPEATS + " times");
    }
  }

  private InputException unreadable(IOException cause) {
    return new InputException(
        bytes.place(), "truncated or damaged: a protobuf field cannot be read", cause);
  }
}

package io.kindred.index.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.match.MatchRules;
import io.kindred.index.store.EncoderEntry;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.query.QueryCodec;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Turns the {@link Cursor}s of one search into text and back: URL-safe Base64 of
 *
 * <pre>
 * byte version, long hash of the search, long hash of the encoders, long given,
 * bytes the listed hashes, boolean has a floor, [sort value, long rank, bytes id], long checksum
 * </pre>
 *
 * <p>Numbers are big-endian, and "bytes" start with their length as an int. A sort value is a type
 * letter, then a long, a double, a boolean, bytes, or nothing.
 */
final class CursorCodec {
  private static final int VERSION = 1;

  private final long searchHash;
  private final long encodersHash;
  private final String outdatedBy;

  CursorCodec(SearchPlan question) {
    SearchOptions options = question.options;
    // The page size, the deadline and the threads may change from page to page.
    List<@Nullable Object> parts =
        Arrays.asList(
            question.subject instanceof ResolvedQuery.OfGraph
                ? Cursor.hash(
                    new BytesRef(GraphCodec.encode(Molecules.withoutDetails(question.graph()))))
                : options.paging().query().get(),
            question.mode,
            options.induced(),
            options.maxDistance(),
            question.mode == Mode.EDIT ? options.editCosts() : null,
            options.approximate(),
            options.encoder(),
            options.filter(),
            options.sort() == null ? null : options.sort().name(),
            options.sort() != null && options.sort().descending());
    // Cursors of release 0.1.0 stay valid for the searches that it had.
    boolean drawn =
        question.subject instanceof ResolvedQuery.OfGraph given
            && Molecules.pattern(given.graph()).isPresent();
    boolean usual =
        options.rules().equals(MatchRules.USUAL) && question.mode != Mode.SAME && !drawn;
    searchHash = hash(usual ? parts : List.of(parts, options.rules(), chemistry(question.subject)));
    List<EncoderEntry> encoders =
        question.ranksByEncoder() ? question.manifest.encoders() : List.of();
    encodersHash =
        hash(
            question.comparesFingerprints()
                ? List.of(question.family().scale())
                : encoders.stream().map(EncoderEntry::digest).toList());
    outdatedBy =
        question.comparesFingerprints()
            ? "the query's family has changed"
            : "the collection's encoders have changed";
  }

  private static String chemistry(ResolvedQuery subject) {
    return subject instanceof ResolvedQuery.OfGraph given
        ? Arrays.toString(GraphCodec.encode(given.graph()))
            + Arrays.toString(QueryCodec.encode(given.graph()))
        : "";
  }

  private static long hash(List<? extends @Nullable Object> parts) {
    return Cursor.hash(new BytesRef(parts.toString()));
  }

  String write(Cursor cursor) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeByte(VERSION);
    out.writeLong(searchHash);
    out.writeLong(encodersHash);
    out.writeLong(cursor.given());
    out.writeInt(cursor.listed().length * Long.BYTES);
    for (long id : cursor.listed()) {
      out.writeLong(id);
    }
    Position floor = cursor.floor();
    out.writeBoolean(floor != null);
    if (floor != null) {
      writeValue(floor.value(), out);
      out.writeLong(floor.rank());
      writeBytes(floor.id(), out);
    }
    out.writeLong(Cursor.hash(new BytesRef(bytes.toByteArray())));
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
  }

  private static void writeValue(@Nullable Object value, DataOutputStream out) throws IOException {
    if (value instanceof Long whole) {
      out.writeByte('L');
      out.writeLong(whole);
    } else if (value instanceof Double real) {
      out.writeByte('D');
      out.writeDouble(real);
    } else if (value instanceof Boolean truth) {
      out.writeByte('B');
      out.writeBoolean(truth);
    } else if (value != null) {
      out.writeByte('T');
      writeBytes(new BytesRef(value.toString()), out);
    } else {
      out.writeByte('-');
    }
  }

  private static void writeBytes(BytesRef bytes, DataOutputStream out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes.bytes, bytes.offset, bytes.length);
  }

  /** Refuses text that this search did not give out. */
  Cursor read(String text) {
    try {
      byte[] bytes = Base64.getUrlDecoder().decode(text);
      ByteBuffer in = ByteBuffer.wrap(bytes);
      int end = bytes.length - Long.BYTES;
      if (in.getLong(end) != Cursor.hash(new BytesRef(bytes, 0, end)) || in.get() != VERSION) {
        throw damaged();
      } else if (in.getLong() != searchHash) {
        throw new InvalidRequestException(
            "the cursor belongs to another search; repeat that query, mode, filter and sort");
      } else if (in.getLong() != encodersHash) {
        throw new InvalidRequestException(
            "the cursor is out of date, as " + outdatedBy + "; search again");
      }
      long given = in.getLong();
      LongBuffer ids = ByteBuffer.wrap(readBytes(in)).asLongBuffer();
      long[] listed = new long[ids.remaining()];
      ids.get(listed);
      Position floor =
          in.get() == 0
              ? null
              : new Position(readValue(in), in.getLong(), new BytesRef(readBytes(in)));
      return new Cursor(given, floor, listed);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw damaged();
    }
  }

  private static @Nullable Object readValue(ByteBuffer in) {
    return switch (in.get()) {
      case 'L' -> in.getLong();
      case 'D' -> in.getDouble();
      case 'B' -> in.get() != 0;
      case 'T' -> new String(readBytes(in), UTF_8);
      default -> null;
    };
  }

  private static byte[] readBytes(ByteBuffer in) {
    int length = in.getInt();
    Objects.checkFromIndexSize(in.position(), length, in.limit());
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static InvalidRequestException damaged() {
    return new InvalidRequestException(
        "this is no cursor that a search gave out; pass the reply's cursor on unchanged");
  }
}

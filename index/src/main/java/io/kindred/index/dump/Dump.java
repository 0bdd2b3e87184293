package io.kindred.index.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.index.Kind;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A dump to read. Immutable. */
public final class Dump {
  static final int VERSION = 1;

  private static final Pattern MARK = Pattern.compile("\\uFEFF?\\{ ?\"kindred\": ?\\{ ?\"dump\":");
  private static final int MARK_BYTES = 32;
  private static final ReadOptions UTF_8_TEXT = ReadOptions.DEFAULT.withCharset("UTF-8");

  /** A line's item, unread. Reading it may throw {@link InputException}. */
  public record Line(String place, int characters, Supplier<PortableItem> item) {}

  /**
   * The settings of the dumped collection.
   *
   * @param encoders by name, oldest first
   */
  public record Settings(Manifest manifest, Map<String, Encoder<?>> encoders) {}

  private final Source source;
  private final Kind kind;
  private final long stated;
  private final long items;
  private final boolean operations;
  private final JsonNode end;

  /** Whether the content starts as a dump does. A file that cannot be read is none. */
  public static boolean isDump(Source source) {
    try (InputStream in = source.open()) {
      return MARK.matcher(new String(in.readNBytes(MARK_BYTES), UTF_8)).lookingAt();
    } catch (IOException | InputException reportedByItsReader) {
      return false;
    }
  }

  /** Counts the lines, and reads the first and the last. */
  public Dump(Source source) {
    this.source = source;
    try (Text text = Text.open(source, UTF_8_TEXT, new Notes())) {
      String last = Objects.requireNonNullElse(text.readContentLine(), "");
      JsonNode first = DumpLine.parse(last, text.place());
      JsonNode start = first.path(DumpLine.OWN);
      if (start.path("dump").asInt() > VERSION) {
        throw text.error(
            "this dump has format %s, and this release reads up to %d; upgrade Kindred"
                .formatted(start.get("dump"), VERSION));
      }
      kind = start.path("kind").asText().equals(Kind.MODELS.toString()) ? Kind.MODELS : Kind.GRAPHS;
      stated = start.path("items").asLong();
      long lines = first.has("id") ? 0 : -1;
      boolean any = false;
      for (String line = last; line != null; line = text.readContentLine()) {
        lines++;
        any |= kind == Kind.MODELS && line.contains("\"operations\"");
        last = line;
      }
      items = lines;
      operations = any;
      end = ownField(last);
    }
  }

  private static JsonNode ownField(String line) {
    try {
      return DumpLine.parse(line, "").path(DumpLine.OWN);
    } catch (InputException reportedWithItsItem) {
      return MissingNode.getInstance();
    }
  }

  public Kind kind() {
    return kind;
  }

  /** The lines with an item, readable or not. */
  public long items() {
    return items;
  }

  /** Whether any model may have a graph of operations. */
  public boolean hasOperations() {
    return operations;
  }

  /** Why this is not a dump as it was written, if it is not. */
  public Optional<String> gap() {
    if (items != stated) {
      return Optional.of("it was written with %,d items, and has %,d".formatted(stated, items));
    }
    return end.has("manifest") ? Optional.empty() : Optional.of("its last line is not whole");
  }

  /** Only for a dump without a {@link #gap}. */
  public Settings settings() {
    Map<String, String> data = new HashMap<>();
    Map<String, Encoder<?>> encoders = new LinkedHashMap<>();
    try {
      end.path("manifest").forEachEntry((key, value) -> data.put(key, value.asText()));
      Manifest manifest = Manifest.of(data, source.name());
      for (EncoderEntry entry : manifest.encoders()) {
        byte[] file = DumpLine.bytes(end.path("encoders").path(entry.name()));
        encoders.put(
            entry.name(), Encoders.read(file, source + ": encoder '" + entry.name() + "'"));
      }
      return new Settings(manifest, encoders);
    } catch (KindredException named) {
      throw named;
    } catch (RuntimeException e) {
      throw new InputException(source.name(), "the settings on its last line are damaged", e);
    }
  }

  public void forEach(Consumer<Line> lines) {
    try (Text text = Text.open(source, UTF_8_TEXT, new Notes())) {
      for (long left = items; left > 0; left--) {
        String line = text.readContentLine();
        if (line == null) {
          throw text.error("it changed while it was being read");
        }
        String place = text.place();
        lines.accept(
            new Line(
                place,
                line.length(),
                () -> DumpLine.read(DumpLine.parse(line, place), kind, place)));
      }
    }
  }
}

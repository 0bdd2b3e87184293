package io.kindred.storage.checkpoint.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Map;

/** Reads the JSON in and beside checkpoints, within limits that keep it from filling the heap. */
public final class BoundedJson {
  private static final int HEAD_BYTES = 4096;
  private static final int MAX_BYTES = 48 << 20;
  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final StreamReadConstraints LIMITS =
      StreamReadConstraints.builder()
          .maxDocumentLength(MAX_BYTES)
          .maxTokenCount(3_000_000)
          .maxNestingDepth(32)
          .maxNameLength(TensorHeader.MAX_NAME)
          .build();

  private static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(LIMITS)
              .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
              .build());

  private BoundedJson() {}

  /** The start of a text, without its byte-order mark and leading blanks, to recognise it by. */
  public static String head(Bytes text) {
    String head = text.head(HEAD_BYTES);
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return new String(head.getBytes(ISO_8859_1), UTF_16).stripLeading();
    }
    return (head.startsWith("\u00ef\u00bb\u00bf") ? head.substring(3) : head).stripLeading();
  }

  /** Parses an object, which messages call {@code what}. */
  public static JsonNode object(Bytes text, String what) {
    JsonNode root = value(text, what);
    if (!root.isObject()) {
      throw text.error("damaged: " + what + " is not a JSON object");
    }
    return root;
  }

  /** The same for a value of any kind. */
  public static JsonNode value(Bytes text, String what) {
    try {
      return isLegacyText(text)
          ? MAPPER.readTree(new InputStreamReader(text.cursor(), LEGACY))
          : MAPPER.readTree(text.cursor());
    } catch (StreamConstraintsException e) {
      throw new InputException(text.place(), what + " is too large or too deeply nested", e);
    } catch (JsonEOFException e) {
      throw new InputException(text.place(), "truncated: " + what + " ends early", e);
    } catch (IOException e) {
      String detail =
          e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
      throw new InputException(
          text.place(), "damaged: " + what + " is not valid JSON (" + detail + ")", e);
    }
  }

  /** Whether the text is in no encoding of Unicode, and so is read as Windows-1252. */
  public static boolean isLegacyText(Bytes text) {
    // JSON starts with ASCII, which has a zero byte in UTF-16 and UTF-32.
    if (text.length() > MAX_BYTES || text.head(4).contains("\0")) {
      return false;
    }
    try (Reader strict = new InputStreamReader(text.cursor(), UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return false;
    } catch (IOException malformed) {
      return true;
    }
  }

  /** The object as maps, lists and plain values. */
  public static Map<?, ?> toMap(JsonNode object) {
    return MAPPER.convertValue(object, Map.class);
  }
}

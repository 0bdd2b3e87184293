package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.json.JsonText;
import io.kindred.storage.InputException;
import io.kindred.storage.text.Limits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** Reads request bodies within their limits, and writes replies. */
public final class Bodies {
  public static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(Limits.NESTING)
                          .maxTokenCount(Limits.RECORD_PARTS)
                          .build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  private static final int CHUNK = 1 << 16;

  private Bodies() {}

  /** The request's JSON; an empty object if it has no body. */
  public static JsonNode json(Context context) throws IOException {
    JsonNode json = json(bytes(context, RequestLimits.JSON_BYTES), "the body");
    return json.isMissingNode() ? JSON.createObjectNode() : json;
  }

  /** The body, unpacked if it is in gzip. The limit holds for what it unpacks to. */
  static byte[] bytes(Context context, int limit) throws IOException {
    boolean compressed = isGzip(context);
    long declared = context.req().getContentLengthLong();
    requireWithin(limit, declared);
    InputStream in = context.bodyInputStream();
    byte[] body =
        declared >= 0 && declared <= CHUNK
            ? in.readNBytes((int) declared)
            : read(in, limit, context);
    if (!compressed) {
      return body;
    }
    try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(body))) {
      return read(unpacked, limit, context);
    } catch (IOException e) {
      throw new InputException("the body", "it is no whole gzip stream: " + e.getMessage(), e);
    }
  }

  /** Reads as the bytes come, so that a length that is only claimed takes no memory. */
  private static byte[] read(InputStream in, int limit, Context context) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
      requireWithin(limit, (long) body.size() + chunk.length);
      Exchange.of(context).reserve(chunk.length);
      body.writeBytes(chunk);
    }
    return body.toByteArray();
  }

  /** Refuses any other compression. */
  static boolean isGzip(Context context) {
    String encoding = Objects.requireNonNullElse(context.header("Content-Encoding"), "").strip();
    if (!encoding.matches("(?i)|identity|(x-)?gzip")) {
      throw new Problem(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "a body may be plain or in gzip, not in '" + encoding + "'");
    }
    return encoding.toLowerCase(Locale.ROOT).endsWith("gzip");
  }

  static void requireWithin(long limit, long length) {
    if (length > limit) {
      throw new Problem(
          HttpStatus.CONTENT_TOO_LARGE,
          "this body may have %,d bytes; send it in parts, or as files in a form".formatted(limit));
    }
  }

  static JsonNode json(byte[] text, String place) throws IOException {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException | CharConversionException e) {
      throw invalid(e, place);
    }
  }

  static InputException invalid(IOException e, String place) {
    String reason =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
    return e instanceof StreamConstraintsException
        ? new InputException(
            place, "too large: " + String.valueOf(reason).replaceFirst(", from `.*`", ""), e)
        : new InputException(place, "not valid JSON: " + reason, e);
  }

  /** Answers with maps, lists and plain values as JSON. Set the status and headers first. */
  public static void reply(Context context, Object json) throws IOException {
    byte[] body = JsonText.of(json).getBytes(UTF_8);
    context.contentType("application/json");
    context.res().setContentLength(body.length);
    context.res().getOutputStream().write(body);
  }
}

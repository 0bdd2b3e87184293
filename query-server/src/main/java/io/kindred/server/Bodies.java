package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.UploadedFile;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.json.JsonText;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Reads request bodies and writes replies. */
final class Bodies {
  /** A body is held in memory, so its limit follows the heap. */
  static final int MOST_BYTES = (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);

  static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  /** A file in a request. Its name is only a label. */
  record Upload(String name, byte[] content) {}

  private Bodies() {}

  static byte[] bytes(Context context) throws IOException {
    requireWithinLimit(context.req().getContentLengthLong());
    byte[] body = context.bodyInputStream().readNBytes(MOST_BYTES + 1);
    requireWithinLimit(body.length);
    return body;
  }

  private static void requireWithinLimit(long length) {
    if (length > MOST_BYTES) {
      throw new Problem(
          HttpStatus.CONTENT_TOO_LARGE,
          "a body may have %,d bytes; send it in parts, or use kindred index"
              .formatted(MOST_BYTES));
    }
  }

  static JsonNode json(byte[] text, String place) throws IOException {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new InputException(place, "not valid JSON: " + e.getOriginalMessage(), e);
    }
  }

  static List<Upload> uploads(Context context) throws IOException {
    requireWithinLimit(context.req().getContentLengthLong());
    List<Upload> uploads = new ArrayList<>();
    List<UploadedFile> files;
    try {
      files = context.uploadedFiles();
    } catch (Exception e) { // Jetty's checked exceptions come through Javalin undeclared.
      throw new InvalidRequestException("the multipart body cannot be read: " + e.getMessage());
    }
    for (UploadedFile file : files) {
      try (InputStream content = file.content()) {
        uploads.add(new Upload(file.filename(), content.readAllBytes()));
      }
    }
    if (uploads.isEmpty()) {
      throw new InvalidRequestException("the form holds no file; with curl, use -F file=@PATH");
    }
    return uploads;
  }

  static void reply(Context context, Object json) {
    context.contentType("application/json").result(JsonText.of(json).getBytes(UTF_8));
  }
}

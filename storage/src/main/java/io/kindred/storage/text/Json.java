package io.kindred.storage.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.storage.InputException;
import java.io.IOException;

/** Jackson, set up for JSON as people and Python write it: comments, last commas, NaN. */
public final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
              .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
              .build());

  private Json() {}

  /** A streaming parser that can also read trees. */
  public static JsonParser parser(Text text) throws IOException {
    return MAPPER.createParser(text);
  }

  /** Parses a line that holds one value. */
  public static JsonNode parseLine(String line, String place) {
    try {
      return MAPPER.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(line);
    } catch (JsonProcessingException e) {
      throw new InputException(place, reason(e), e);
    }
  }

  /** Puts a parser's failure into the user's words. */
  public static InputException failure(IOException e, Text text) {
    if (!(e instanceof JsonProcessingException syntax)) {
      return text.error("cannot be read: " + e.getMessage());
    }
    JsonLocation location = syntax.getLocation();
    String place = location == null ? text.place() : text.place(location.getLineNr());
    return new InputException(place, reason(syntax), e);
  }

  /** Jackson's messages end in advice to programmers. */
  private static String reason(JsonProcessingException e) {
    String message = e.getOriginalMessage();
    if (e instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
      return "the JSON ends early";
    }
    return "invalid JSON: "
        + message.replaceFirst("(?s)( \\(for |, from `| found after value|: enable |\n).*", "");
  }
}

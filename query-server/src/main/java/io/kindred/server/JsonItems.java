package io.kindred.server;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.IndexRequest;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The graphs of a JSON Lines body, or of a JSON body with one graph or an array of them. */
final class JsonItems {
  /** Only skips over items, each of which is then read within the limits of one. */
  private static final JsonFactory SPLITTER = new JsonFactory();

  private final List<GraphRecord> records = new ArrayList<>();
  private final List<InputException> errors = new ArrayList<>();
  private final ReadOptions options;
  private final Notes notes = new Notes();
  private long rejected;

  JsonItems(byte[] body, boolean oneDocument, ReadOptions options) throws IOException {
    this.options = options;
    if (oneDocument) {
      readDocument(body);
      return;
    }
    for (int start = 0, line = 1; start < body.length; line++) {
      int end = start;
      while (end < body.length && body[end] != '\n') {
        end++;
      }
      read(Arrays.copyOfRange(body, start, end), "line " + line);
      start = end + 1;
    }
  }

  /** An array is never one tree, which would take ten times its size. */
  private void readDocument(byte[] body) throws IOException {
    try (JsonParser parser = SPLITTER.createParser(body)) {
      // Jackson knows no byte offsets in UTF-16.
      if (parser.nextToken() != JsonToken.START_ARRAY
          || parser.currentLocation().getByteOffset() < 0) {
        JsonNode json = Bodies.json(body, "the body");
        (json.isArray() ? json : List.of(json)).forEach(item -> read(item, nextPlace()));
        return;
      }
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        int start = (int) parser.currentTokenLocation().getByteOffset();
        boolean object = parser.currentToken() == JsonToken.START_OBJECT;
        int end = (int) parser.skipChildren().currentLocation().getByteOffset();
        if (object) {
          read(Arrays.copyOfRange(body, start, end), nextPlace());
        } else {
          reject(new InputException(nextPlace(), "an item must be a JSON object"));
        }
      }
      if (parser.nextToken() != null) {
        throw new InputException("the body", "not valid JSON: there is more after the array");
      }
    } catch (JsonProcessingException | CharConversionException e) {
      throw Bodies.invalid(e, "the body");
    }
  }

  private String nextPlace() {
    return "item " + (records.size() + rejected + 1);
  }

  private void read(byte[] item, String place) throws IOException {
    try {
      read(Bodies.json(item, place), place);
    } catch (InputException e) {
      reject(e);
    }
  }

  private void read(JsonNode json, String place) {
    if (json.isMissingNode()) {
      return;
    }
    try {
      GraphRecord record = JsonGraphs.read(json, place, options, notes);
      // Named by its place, an item would replace whatever the last request had there.
      if (record.id().equals(place)) {
        throw new InputException(place, "an item needs an \"id\"");
      }
      records.add(record);
    } catch (InputException e) {
      reject(e);
    }
  }

  private void reject(InputException error) {
    if (rejected++ < ItemRoutes.MOST_ERRORS) {
      errors.add(error);
    }
  }

  /** Fails if there is nothing to add, or in a strict request if anything was rejected. */
  void addTo(IndexRequest.Builder request, boolean strict) {
    if (rejected > 0 && (strict || records.isEmpty())) {
      throw errors.get(0);
    }
    if (records.isEmpty()) {
      throw new InvalidRequestException(
          "the body holds no items; send JSON Lines, or files as multipart/form-data");
    }
    records.forEach(record -> request.graph(record.id(), record.graph(), record.metadata()));
  }

  long rejected() {
    return rejected;
  }

  /** What was guessed or left out. */
  List<String> notes() {
    return notes.toList();
  }

  /** The first of the rejections. */
  List<InputException> errors() {
    return errors;
  }
}

package io.kindred.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.IndexRequest;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The graphs of a JSON Lines body, or of a JSON body with one graph or an array of them. */
final class JsonItems {
  private final List<GraphRecord> records = new ArrayList<>();
  private final List<InputException> rejected = new ArrayList<>();

  JsonItems(byte[] body, boolean oneDocument) throws IOException {
    if (oneDocument) {
      JsonNode json = Bodies.json(body, "the body");
      for (JsonNode item : json.isArray() ? json : List.of(json)) {
        read(item, "item " + (records.size() + rejected.size() + 1));
      }
      return;
    }
    for (int start = 0, line = 1; start < body.length; line++) {
      int end = start;
      while (end < body.length && body[end] != '\n') {
        end++;
      }
      readLine(Arrays.copyOfRange(body, start, end), "line " + line);
      start = end + 1;
    }
  }

  private void readLine(byte[] line, String place) throws IOException {
    try {
      JsonNode json = Bodies.json(line, place);
      if (!json.isMissingNode()) {
        read(json, place);
      }
    } catch (InputException e) {
      rejected.add(e);
    }
  }

  private void read(JsonNode json, String place) {
    try {
      GraphRecord record = JsonGraphs.read(json, place);
      // Named by its place, an item would replace whatever the last request had there.
      if (record.id().equals(place)) {
        throw new InputException(place, "an item needs an \"id\"");
      }
      records.add(record);
    } catch (InputException e) {
      rejected.add(e);
    }
  }

  /** Fails if there is nothing to add, or in a strict request if anything was rejected. */
  void addTo(IndexRequest.Builder request, boolean strict) {
    if (!rejected.isEmpty() && (strict || records.isEmpty())) {
      throw rejected.get(0);
    }
    if (records.isEmpty()) {
      throw new InvalidRequestException(
          "the body holds no items; send JSON Lines, or files as multipart/form-data");
    }
    records.forEach(record -> request.graph(record.id(), record.graph(), record.metadata()));
  }

  List<InputException> rejected() {
    return rejected;
  }
}

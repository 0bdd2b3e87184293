package io.kindred.storage.graph.read.network;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.graph.read.attributed.JsonFields;
import io.kindred.storage.text.Json;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * NAS-Bench-101 cells anywhere in a JSON document: NASLib's keys, which list a matrix by rows and
 * then its operations, or objects with a matrix and a list of operations.
 */
public final class NasBench101Format implements GraphFormat {
  private static final List<String> OPERATIONS =
      List.of(Cell.INPUT, Cell.OUTPUT, "maxpool3x3", "conv1x1-bn-relu", "conv3x3-bn-relu");
  private static final List<String> MATRIX_FIELDS = List.of("module_adjacency", "matrix");
  private static final List<String> OPERATION_FIELDS = List.of("module_operations", "ops");
  private static final int MOST_NODES = 100;
  private static final Pattern MARK =
      Pattern.compile(
          "\"\\((?:[01], ?){49}|\"(?:module_operations|ops)\"\\s*+:\\s*+\\[\\s*+\"input\"");

  @Override
  public String name() {
    return "nasbench101";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    return (sample.firstLine().startsWith("{") || sample.firstLine().startsWith("["))
        && MARK.matcher(sample.text()).find();
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      try (JsonParser parser = Json.parser(text)) {
        while (parser.nextToken() != null) {
          walk(parser, text, reading);
        }
      } catch (IOException e) {
        throw Json.failure(e, text);
      }
    }
  }

  private static void walk(JsonParser parser, Text text, Reading reading) throws IOException {
    if (parser.isExpectedStartArrayToken()) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        walk(parser, text, reading);
      }
    } else if (parser.isExpectedStartObjectToken()) {
      walkObject(parser, text, reading);
    }
  }

  private static void walkObject(JsonParser parser, Text text, Reading reading) throws IOException {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    String start = text.place(parser.currentTokenLocation().getLineNr());
    for (String name; (name = parser.nextFieldName()) != null; ) {
      String place = text.place(parser.currentTokenLocation().getLineNr());
      boolean scalar = parser.nextToken().isScalarValue();
      if (name.startsWith("(")) {
        String key = name;
        emit(reading, () -> fromKey(key, place), parser.readValueAsTree());
        text.startRecord();
      } else if (scalar || MATRIX_FIELDS.contains(name) || OPERATION_FIELDS.contains(name)) {
        fields.set(name, parser.readValueAsTree());
      } else {
        walk(parser, text, reading);
      }
    }
    JsonNode matrix = JsonFields.first(fields, MATRIX_FIELDS);
    JsonNode operations = JsonFields.first(fields, OPERATION_FIELDS);
    if (matrix.isArray()) {
      fields.remove(MATRIX_FIELDS).remove(OPERATION_FIELDS);
      emit(reading, () -> fromLists(matrix, operations, start), fields);
      text.startRecord();
    }
  }

  private static void emit(Reading reading, Supplier<Cell> cell, JsonNode values) {
    String id = reading.id(JsonFields.first(values, List.of("id", "hash")).asText());
    Metadata metadata = Metadata.of(JsonFields.toMap(values));
    reading.emitParsed(() -> cell.get().toRecord(id, metadata, reading.notes()));
  }

  private static Cell fromKey(String key, String place) {
    List<String> numbers = Words.split(key.replaceAll("[(),]", " "), Integer.MAX_VALUE);
    int size = (int) Math.sqrt(numbers.size());
    List<String> operations = new ArrayList<>();
    for (String code : numbers.subList(size * size, numbers.size())) {
      operations.add(code.matches("[0-4]") ? OPERATIONS.get(Integer.parseInt(code)) : "");
    }
    return cell(numbers.subList(0, size * size), operations, place);
  }

  private static Cell fromLists(JsonNode matrix, JsonNode operations, String place) {
    return cell(
        matrix.valueStream().flatMap(JsonNode::valueStream).map(JsonNode::asText).toList(),
        operations.valueStream().map(JsonNode::asText).toList(),
        place);
  }

  private static Cell cell(List<String> entries, List<String> operations, String place) {
    int size = operations.size();
    if (size < 2
        || size > MOST_NODES
        || entries.size() != size * size
        || operations.contains("")
        || !Set.of("0", "1").containsAll(entries)) {
      throw new InputException(
          place, "a cell needs a square matrix of 0 and 1, and a known operation for each row");
    }
    boolean[][] feeds = new boolean[size][size];
    for (int i = 0; i < entries.size(); i++) {
      feeds[i / size][i % size] = entries.get(i).equals("1");
    }
    return new Cell(place, operations, feeds);
  }
}

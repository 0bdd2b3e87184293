package io.kindred.index.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.Kind;
import io.kindred.index.store.Details;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.MoleculeUpgrade;
import io.kindred.index.store.PortableItem;
import io.kindred.index.store.StoredCoordinates;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.StoredForms;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import io.kindred.storage.text.Limits;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.lucene.util.BytesRef;

/** An item as a line of a dump, and back. */
final class DumpLine {
  static final String OWN = JsonGraphs.RESERVED_FIELD;
  static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxStringLength(Integer.MAX_VALUE)
                          .maxNestingDepth(Limits.NESTING)
                          .build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private static final String STORED = "stored";
  private static final String CHECKSUM = "crc32";
  private static final TypeReference<Map<String, Object>> VALUES = new TypeReference<>() {};

  private DumpLine() {}

  static ObjectNode of(PortableItem item, Manifest manifest) {
    ObjectNode line = JSON.createObjectNode().put("id", item.id());
    String origin = item.details().origin();
    ObjectNode stored = JSON.createObjectNode();
    if (manifest.kind() == Kind.MODELS) {
      if (!origin.isEmpty()) {
        line.put("path", origin);
      }
      putModel(item, stored);
    } else if (!origin.isEmpty()) {
      line.put("smiles", origin);
    } else {
      Graph graph = manifest.format() < 2 ? MoleculeUpgrade.of(item.graph(), "") : item.graph();
      line.setAll(JsonGraphs.toJson(graph));
      byte[] exact = GraphCodec.encodeWhole(graph);
      if (!readsBackAs(exact, line)) {
        stored.put("graph", base64(exact));
      }
    }
    line.set("metadata", JSON.valueToTree(item.details().metadata().asMap()));
    if (!stored.isEmpty()) {
      line.withObjectProperty(OWN).put(CHECKSUM, checksum(stored)).set(STORED, stored);
    }
    return line;
  }

  /** A reader trims labels, for one, which a graph built in Java may have padded. */
  private static boolean readsBackAs(byte[] stored, JsonNode line) {
    try {
      return Arrays.equals(stored, GraphCodec.encodeWhole(JsonGraphs.read(line, "").graph()));
    } catch (InputException refused) {
      return false;
    }
  }

  private static void putModel(PortableItem item, ObjectNode stored) {
    stored.put("sketch", base64(item.payload()));
    if (item.operations() != null) {
      stored.put("operations", base64(item.operations()));
    }
    item.fingerprints().ifPresent(taken -> stored.put("fingerprints", base64(taken.toBytes())));
    item.coordinates()
        .forEach(
            (encoder, coordinates) ->
                stored
                    .withObjectProperty("coordinates")
                    .put(encoder, base64(StoredCoordinates.write(coordinates).bytes)));
    item.details()
        .predictions()
        .forEach(
            (encoder, values) ->
                stored
                    .withObjectProperty("predictions")
                    .set(encoder, JSON.valueToTree(values.asMap())));
  }

  /** Of the texts alone: tools such as jq write numbers in their own way. */
  private static long checksum(JsonNode stored) {
    CRC32 crc = new CRC32();
    Stream.concat(stored.valueStream(), stored.path("coordinates").valueStream())
        .map(JsonNode::asText)
        .sorted()
        .forEach(text -> crc.update(text.getBytes(UTF_8)));
    return crc.getValue();
  }

  static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  static byte[] bytes(JsonNode text) {
    return Base64.getDecoder().decode(text.asText());
  }

  static JsonNode parse(String line, String place) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException e) {
      throw new InputException(place, "invalid JSON: " + e.getOriginalMessage(), e);
    }
  }

  /** Reads the id and the metadata exactly as they are, unlike a reader of people's files. */
  static PortableItem read(JsonNode line, Kind kind, String place) {
    if (!line.path("id").isTextual()) {
      throw new InputException(place, "an item of a dump needs an \"id\" that is text");
    }
    JsonNode stored = line.path(OWN).path(STORED);
    if (!stored.isMissingNode() && checksum(stored) != line.path(OWN).path(CHECKSUM).asLong()) {
      throw new InputException(place, "the field \"kindred\" is damaged: its checksum fails");
    }
    return StoredForms.decode(
        place,
        PortableItem.DAMAGED,
        () -> kind == Kind.MODELS ? model(line, stored, place) : graph(line, stored, place));
  }

  private static PortableItem graph(JsonNode line, JsonNode stored, String place) {
    boolean written = line.path("smiles").isTextual() && !line.has("nodes");
    String smiles = written ? line.get("smiles").asText() : "";
    Graph graph =
        stored.has("graph")
            ? GraphCodec.decode(bytes(stored.get("graph")), 0)
            : JsonGraphs.read(line, place).graph();
    return new PortableItem(
        line.get("id").asText(),
        GraphCodec.encodeWhole(graph),
        new Details(smiles, metadata(line.path("metadata")), Map.of()),
        Map.of(),
        null,
        Optional.empty());
  }

  private static PortableItem model(JsonNode line, JsonNode stored, String place) {
    if (!stored.has("sketch")) {
      throw new InputException(place, "a model of a dump needs its field \"kindred\"");
    }
    Map<String, SortedCoordinates> coordinates = new LinkedHashMap<>();
    stored
        .path("coordinates")
        .forEachEntry(
            (encoder, text) ->
                coordinates.put(encoder, StoredCoordinates.read(new BytesRef(bytes(text)))));
    Map<String, Metadata> predictions = new LinkedHashMap<>();
    stored
        .path("predictions")
        .forEachEntry((encoder, values) -> predictions.put(encoder, metadata(values)));
    return new PortableItem(
        line.get("id").asText(),
        bytes(stored.get("sketch")),
        new Details(line.path("path").asText(""), metadata(line.path("metadata")), predictions),
        coordinates,
        stored.has("operations") ? bytes(stored.get("operations")) : null,
        Optional.ofNullable(stored.get("fingerprints"))
            .map(text -> Fingerprints.read(bytes(text), 0)));
  }

  private static Metadata metadata(JsonNode values) {
    return values.isMissingNode() || values.isNull()
        ? Metadata.EMPTY
        : Metadata.of(JSON.convertValue(values, VALUES));
  }
}

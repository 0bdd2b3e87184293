package io.kindred.index.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.store.Fields;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.Sha256;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where the parts of a collection lie in an OpenSearch index. The plugin reads them there. */
public final class IndexLayout {
  /** The prefix of the index settings that hold the {@link Manifest}. */
  public static final String MANIFEST = "index.kindred.manifest.";

  /** The index setting with the number of items, set when the index is published. */
  public static final String ITEMS = "index.kindred.items";

  /** The index setting with the metadata names of all shards, set at the same time. */
  public static final String NAMES = "index.kindred.names";

  /** The key in the mapping's {@code _meta} of the encoder files, in Base64 by digest. */
  public static final String ENCODERS = "encoders";

  /** A document's only field: a message with a {@link PortableItem}, in Base64. */
  public static final String ITEM_FIELD = "item";

  /** The plugin's mapping type for that field. */
  public static final String ITEM_TYPE = "kindred_item";

  private static final int LONGEST_DOCUMENT_ID = 512;

  private IndexLayout() {}

  /** The item's id, or its digest where it is longer than OpenSearch allows. */
  public static String documentId(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    return bytes.length <= LONGEST_DOCUMENT_ID
        ? id
        : "sha256:" + HexFormat.of().formatHex(Sha256.start().digest(bytes));
  }

  /** The settings of an index that is about to be loaded. */
  static Map<String, Object> settings(Manifest manifest, int shards) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("index.number_of_shards", shards);
    // Replicas come at the end: copying finished segments is cheaper than indexing twice.
    settings.put("index.number_of_replicas", 0);
    settings.put("index.refresh_interval", "-1");
    settings.put("index.sort.field", List.of(Fields.SIZE, Fields.ID));
    // OpenSearch's own codecs log a warning for each field that the mapping does not name.
    settings.put("index.codec", "lucene_default");
    manifest.toCommitData().forEach((key, value) -> settings.put(MANIFEST + key, value));
    return settings;
  }

  /** The size and the id are named so that the index can be sorted; the item's field fills them. */
  static Object mappings(Map<String, String> encoders) {
    return Map.of(
        "dynamic", "strict",
        "_source", Map.of("enabled", false),
        "_meta", Map.of(ENCODERS, encoders),
        "properties",
            Map.of(
                ITEM_FIELD,
                Map.of("type", ITEM_TYPE),
                Fields.ID,
                Map.of("type", "keyword"),
                Fields.SIZE,
                Map.of("type", "long", "index", false)));
  }
}

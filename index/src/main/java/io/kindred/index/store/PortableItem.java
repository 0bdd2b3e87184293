package io.kindred.index.store;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.Kind;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * All that a collection keeps of an item, less the terms, which follow from it without embedding.
 *
 * <pre>
 * string id, bytes payload, bytes details, list of (string encoder, bytes coordinates),
 * nullable bytes operations, nullable bytes fingerprints
 * </pre>
 *
 * @param payload see {@link Fields#PAYLOAD}
 * @param coordinates by the name of each encoder that took the item
 * @param operations see {@link Fields#OPERATIONS}
 * @param fingerprints a model's, if it has any stored
 */
public record PortableItem(
    String id,
    byte[] payload,
    Details details,
    Map<String, SortedCoordinates> coordinates,
    byte @Nullable [] operations,
    Optional<Fingerprints> fingerprints) {

  /** What is said of an item from outside whose stored forms cannot be used. */
  public static final String DAMAGED = "this item is damaged";

  /** Reads a segment's items, fastest in rising doc order. Not thread-safe. */
  public static final class Reader {
    private final boolean graphs;
    private final ItemReader items;
    private final ItemReader.Column operations;
    private final StoredFingerprints fingerprints;
    private final Map<String, ItemReader.Column> encoded = new LinkedHashMap<>();

    public Reader(Segment segment, Manifest manifest) {
      graphs = manifest.kind() == Kind.GRAPHS;
      items = segment.items();
      operations = items.column(Fields.OPERATIONS);
      fingerprints = new StoredFingerprints(segment);
      for (EncoderEntry entry : manifest.encoders()) {
        encoded.put(entry.name(), items.column(Fields.coordinates(entry.name())));
      }
    }

    /** The id, the details and any graph, without all that only a search needs. */
    public PortableItem readForPeople(int doc) throws IOException {
      return new PortableItem(
          items.id(doc).utf8ToString(),
          graphs ? items.payloadCopy(doc) : new byte[0],
          items.details(doc),
          Map.of(),
          null,
          Optional.empty());
    }

    public PortableItem read(int doc) throws IOException {
      Map<String, SortedCoordinates> coordinates = new LinkedHashMap<>();
      for (Map.Entry<String, ItemReader.Column> column : encoded.entrySet()) {
        BytesRef stored = column.getValue().get(doc);
        if (stored != null && !items.hasStaleCodes(doc)) {
          coordinates.put(column.getKey(), StoredCoordinates.read(stored));
        }
      }
      BytesRef graph = operations.get(doc);
      return new PortableItem(
          items.id(doc).utf8ToString(),
          items.payloadCopy(doc),
          items.details(doc),
          coordinates,
          graph == null ? null : BytesRef.deepCopyOf(graph).bytes,
          fingerprints.all(doc));
    }
  }

  /** The graph of an item that is no model. */
  public Graph graph() {
    return GraphCodec.decode(payload, 0);
  }

  /** The coordinates and the predictions of each encoder that took the item. */
  public Map<String, Encoder.Encoding> encodings() {
    Map<String, Encoder.Encoding> encodings = new HashMap<>();
    coordinates.forEach(
        (encoder, own) ->
            encodings.put(
                encoder,
                new Encoder.Encoding(
                    own, details.predictions().getOrDefault(encoder, Metadata.EMPTY))));
    return encodings;
  }

  public void write(MessageWriter out) {
    out.writeString(id);
    out.writeBytes(payload);
    out.writeBytes(details.toBytes());
    out.writeList(
        coordinates.entrySet(),
        named -> {
          out.writeString(named.getKey());
          out.writeBytes(StoredCoordinates.write(named.getValue()).bytes);
        });
    out.writeNullable(operations, out::writeBytes);
    out.writeNullable(fingerprints.map(Fingerprints::toBytes).orElse(null), out::writeBytes);
  }

  public static PortableItem read(MessageReader in) {
    String id = in.readString();
    byte[] payload = in.readBytes();
    Details details = Details.read(new BytesRef(in.readBytes()));
    Map<String, SortedCoordinates> coordinates = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      coordinates.put(in.readString(), StoredCoordinates.read(new BytesRef(in.readBytes())));
    }
    return new PortableItem(
        id,
        payload,
        details,
        coordinates,
        in.readNullable(in::readBytes),
        Optional.ofNullable(in.readNullable(() -> Fingerprints.read(in.readBytes(), 0))));
  }
}

package io.kindred.index.store;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import io.kindred.storage.Metadata;
import io.kindred.storage.MetadataCodec;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.lucene.util.BytesRef;

/**
 * What is kept of an item for people rather than for matching.
 *
 * <pre>
 * string origin, metadata, varint encoders with predictions, then each one's name and metadata
 * </pre>
 *
 * @param origin a molecule's SMILES as written or a model's path; else empty
 * @param predictions by encoder, apart from the user's metadata so that they leave with the encoder
 */
public record Details(String origin, Metadata metadata, Map<String, Metadata> predictions) {
  /** The metadata that users see and filter on. */
  public Metadata merged() {
    Metadata merged = metadata;
    for (Metadata predicted : predictions.values()) {
      merged = merged.with(predicted);
    }
    return merged;
  }

  public byte[] toBytes() {
    ByteSink out = new ByteSink(64);
    out.writeString(origin);
    MetadataCodec.write(metadata, out);
    out.writeVarLong(predictions.size());
    predictions.forEach(
        (encoder, predicted) -> {
          out.writeString(encoder);
          MetadataCodec.write(predicted, out);
        });
    return out.toArray();
  }

  static Details read(BytesRef stored) {
    ByteCursor in = new ByteCursor().reset(stored.bytes, stored.offset);
    String origin = in.readString();
    Metadata metadata = MetadataCodec.read(in);
    Map<String, Metadata> predictions = new LinkedHashMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      predictions.put(in.readString(), MetadataCodec.read(in));
    }
    return new Details(origin, metadata, predictions);
  }
}

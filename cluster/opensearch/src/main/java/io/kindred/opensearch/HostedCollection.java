package io.kindred.opensearch;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.remote.IndexLayout;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.SnapshotView;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.index.write.ItemFields;
import io.kindred.storage.InputException;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.opensearch.common.settings.Settings;
import org.opensearch.index.IndexSettings;
import org.opensearch.index.engine.Engine;
import org.opensearch.index.mapper.DocumentMapper;
import org.opensearch.index.shard.IndexShard;

/** The manifest and the encoders of an index, as one node holds them. Thread-safe. */
final class HostedCollection {
  private final Manifest manifest;
  private final Map<String, Encoder<?>> encoders = new LinkedHashMap<>();
  private final ItemFields fields;

  HostedCollection(IndexSettings index, DocumentMapper mapping) {
    Settings stored = index.getSettings().getByPrefix(IndexLayout.MANIFEST);
    Map<String, String> data = new HashMap<>();
    stored.keySet().forEach(key -> data.put(key, stored.get(key)));
    String place = "the index " + index.getIndex().getName();
    manifest = Manifest.of(data, place);
    Object files = mapping.meta() == null ? null : mapping.meta().get(IndexLayout.ENCODERS);
    for (EncoderEntry entry : manifest.encoders()) {
      if (!(files instanceof Map<?, ?> byDigest
          && byDigest.get(entry.digest()) instanceof String file)) {
        throw new InputException(place, "its mapping has lost the encoder '" + entry.name() + "'");
      }
      encoders.put(entry.name(), Encoders.read(Base64.getDecoder().decode(file), place));
    }
    fields = new ItemFields(manifest, encoders);
  }

  static HostedCollection of(IndexShard shard) {
    DocumentMapper mapping = shard.mapperService().documentMapper();
    if (mapping == null
        || !(mapping.mappers().getMapper(IndexLayout.ITEM_FIELD) instanceof ItemMapper mapper)) {
      throw new InvalidRequestException(
          "the index " + shard.shardId().getIndexName() + " was not made by kindred load");
    }
    return mapper.collection(shard.indexSettings(), mapping);
  }

  ItemFields fields() {
    return fields;
  }

  /** The shard as a collection of its own, for as long as the searcher is open. */
  CollectionView view(IndexShard shard, Engine.Searcher searcher) {
    Snapshot.Owner owner =
        new Snapshot.Owner() {
          @Override
          public Encoder<?> load(EncoderEntry encoder) {
            return requireNonNull(encoders.get(encoder.name()));
          }

          @Override
          public long bytes() {
            return shard.storeStats().getSizeInBytes();
          }

          @Override
          public List<String> otherMetadataNames() {
            return shard
                .indexSettings()
                .getSettings()
                .getAsList(IndexLayout.NAMES, List.of(), false);
          }
        };
    return new SnapshotView(Snapshot.ofShard(searcher.getDirectoryReader(), manifest, owner));
  }
}

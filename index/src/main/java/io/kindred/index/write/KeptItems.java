package io.kindred.index.write;

import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The stored items that a sync leaves in place, with which its own must not clash. */
final class KeptItems {
  static final KeptItems NONE = new KeptItems(null, Set.of());

  private final @Nullable Snapshot base;
  private final Set<String> paths;

  /** For the few ids that are kept and come again: what they and their namesakes hold. */
  private final Map<String, Set<Long>> contents = new HashMap<>();

  /** Those that were read from these paths. */
  KeptItems(@Nullable Snapshot base, Set<String> paths) {
    this.base = paths.isEmpty() ? null : base;
    this.paths = paths;
  }

  boolean has(String id) throws IOException {
    return find(id).isPresent();
  }

  private Optional<Snapshot.Address> find(String id) throws IOException {
    Snapshot.Address item = base == null ? null : base.find(id).orElse(null);
    if (item == null) {
      return Optional.empty();
    }
    return new FileStamp.Reader(item.segment())
        .of(item.doc())
        .filter(stamp -> paths.contains(stamp.path()))
        .map(stamp -> item);
  }

  /** Whether this very record is kept, under its id or as {@code id#2} and so on. */
  boolean repeats(Draft draft) throws IOException {
    if (base == null) {
      return false;
    }
    Set<Long> known = contents.get(draft.id());
    if (known == null) {
      known = new HashSet<>();
      List<String> ids = new ArrayList<>(base.idsStartingWith(draft.id() + "#", Integer.MAX_VALUE));
      ids.removeIf(id -> !Words.isDigits(id.substring(draft.id().length() + 1)));
      ids.add(draft.id());
      for (String id : ids) {
        Snapshot.Address item = find(id).orElse(null);
        if (item != null) {
          ItemReader items = item.segment().items();
          BytesRef details = new BytesRef(items.details(item.doc()).toBytes());
          known.add(DocumentBuilder.hash(items.payload(item.doc()), details));
        }
      }
      if (!known.isEmpty()) {
        contents.put(draft.id(), known);
      }
    }
    return known.contains(
        DocumentBuilder.hash(draft.stored(Fields.PAYLOAD), draft.stored(Fields.DETAILS)));
  }
}

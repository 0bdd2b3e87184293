package io.kindred.index.store;

import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BytesRef;

/** The net effect of a group of writes on a snapshot. */
final class Overlay {
  private final Snapshot base;
  private final Set<String> removed = new HashSet<>();
  private final Map<String, List<IndexableField>> added = new HashMap<>();

  Overlay(Snapshot base) {
    this.base = base;
  }

  GroupCommits.Receipt apply(GroupCommits.Write write) throws IOException {
    List<String> found = new ArrayList<>();
    for (String id : write.deletions()) {
      boolean exact = added.containsKey(stored(id)) || base.find(id).isPresent();
      // Readers trim an id, and compose its accents.
      if (remove(stored(exact ? id : Words.clean(id)))) {
        found.add(id);
      }
    }
    for (Map.Entry<String, List<IndexableField>> item : write.items().entrySet()) {
      String id = stored(item.getKey());
      if (remove(id)) {
        found.add(item.getKey());
      }
      added.put(id, item.getValue());
    }
    return new GroupCommits.Receipt(found, (long) base.size() - removed.size() + added.size());
  }

  /** As the index has it: ids that differ only in broken surrogates are one there. */
  private static String stored(String id) {
    return new BytesRef(id).utf8ToString();
  }

  private boolean remove(String id) throws IOException {
    return added.remove(id) != null || (base.find(id).isPresent() && removed.add(id));
  }

  boolean isEmpty() {
    return removed.isEmpty() && added.isEmpty();
  }

  /** Every id whose item differs from the snapshot's. */
  List<String> ids() {
    return Stream.concat(removed.stream(), added.keySet().stream()).toList();
  }

  void writeTo(Commit commit) throws IOException {
    for (String id : removed) {
      commit.delete(id);
    }
    if (added.isEmpty()) {
      return;
    }
    try (StagedItems staged = new StagedItems(added.size(), 1, ByteBuffersDirectory::new)) {
      for (List<IndexableField> item : added.values()) {
        staged.add(item);
      }
      staged.seal();
      commit.add(staged);
    }
  }
}

package io.kindred.index.write;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;
import org.jspecify.annotations.Nullable;

/**
 * Gives the records of one run their ids: an identical repeat is stored once, and a different
 * record under a taken id becomes {@code id#2}, then {@code id#3}. It needs some 30 bytes beside
 * each id.
 */
public final class RunIds {
  private final KeptItems kept;
  private final BytesRefHash taken = new BytesRefHash();
  private long[] fingerprints = {};

  /** For the few ids that repeat: their other records, and the last number given. */
  private final Map<String, Namesakes> namesakes = new HashMap<>();

  private static final class Namesakes {
    final Map<Long, Integer> itemsByFingerprint = new HashMap<>();
    int number = 1;
  }

  RunIds(KeptItems kept) {
    this.kept = kept;
  }

  /**
   * The id without any {@code #2} at its end. Records of different stems never affect each other's
   * ids, so a run can be split by stem.
   */
  public static String stem(String id) {
    int end = id.length();
    while (end > 0 && (id.charAt(end - 1) == '#' || Character.isDigit(id.charAt(end - 1)))) {
      end--;
    }
    int mark = id.indexOf('#', end);
    return mark < 0 ? id : id.substring(0, mark);
  }

  /**
   * What becomes of a record.
   *
   * @param id under which to store it; null if it is a repeat
   * @param item the number of its item among the run's; -1 for one that a sync keeps
   */
  record Claim(@Nullable String id, int item) {}

  Claim claim(Draft draft) throws IOException {
    String id = draft.id();
    long fingerprint = draft.fingerprint();
    if (kept.repeats(draft)) {
      return new Claim(null, -1);
    } else if (!kept.has(id)) {
      int slot = take(id, fingerprint);
      if (slot >= 0) {
        return new Claim(id, slot);
      } else if (fingerprints[-slot - 1] == fingerprint) {
        return new Claim(null, -slot - 1);
      }
    }
    Namesakes others = namesakes.computeIfAbsent(id, key -> new Namesakes());
    Integer earlier = others.itemsByFingerprint.putIfAbsent(fingerprint, size());
    if (earlier != null) {
      return new Claim(null, earlier);
    }
    String numbered;
    do {
      numbered = id + "#" + ++others.number;
    } while (kept.has(numbered) || take(numbered, fingerprint) < 0);
    return new Claim(numbered, size() - 1);
  }

  boolean contains(String id) {
    return taken.find(new BytesRef(id)) >= 0;
  }

  int size() {
    return taken.size();
  }

  /** One of the ids that were claimed. */
  String get(int number) {
    return taken.get(number, new BytesRef()).utf8ToString();
  }

  private int take(String id, long fingerprint) {
    int slot = taken.add(new BytesRef(id));
    if (slot >= 0) {
      fingerprints = ArrayUtil.grow(fingerprints, slot + 1);
      fingerprints[slot] = fingerprint;
    }
    return slot;
  }
}

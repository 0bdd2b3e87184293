package io.kindred.index.search;

import io.kindred.embedders.fingerprint.Basis;
import io.kindred.embedders.fingerprint.FamilyMean;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StoredFingerprints;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * The models of a collection, or of one shard, that a query can be compared with.
 *
 * @param items all models, comparable or not
 * @param counts how many match the query, on each basis
 * @param weights the mean of those that match on {@link Basis#WEIGHTS}, if it was asked for
 */
public record Relatives(long items, Map<Basis, Long> counts, FamilyMean weights) {
  /** Reads every model's signatures, and for the mean its relatives' fingerprints. */
  static Relatives in(Snapshot snapshot, List<Signature> query, boolean withMean)
      throws IOException {
    Map<Basis, Long> counts = new EnumMap<>(Basis.class);
    FamilyMean weights = new FamilyMean();
    for (Segment segment : snapshot.segments()) {
      StoredFingerprints stored = new StoredFingerprints(segment);
      for (Signature signature : query) {
        RoaringBitmap docs = stored.matching(signature, segment.liveDocs());
        counts.merge(signature.basis(), docs.getLongCardinality(), Long::sum);
        if (withMean && signature.basis() == Basis.WEIGHTS) {
          for (int doc : docs) {
            weights.add(stored.on(Basis.WEIGHTS, doc));
          }
        }
      }
    }
    return new Relatives(snapshot.size(), counts, weights);
  }

  /** Those of all the shards together. */
  public static Relatives merge(List<Relatives> parts) {
    Map<Basis, Long> counts = new EnumMap<>(Basis.class);
    FamilyMean weights = new FamilyMean();
    for (Relatives part : parts) {
      part.counts.forEach((basis, count) -> counts.merge(basis, count, Long::sum));
      weights.add(part.weights.sums(), part.weights.count());
    }
    return new Relatives(parts.stream().mapToLong(Relatives::items).sum(), counts, weights);
  }

  long count(Basis basis) {
    return counts.getOrDefault(basis, 0L);
  }

  public void write(MessageWriter out) {
    out.writeLong(items);
    for (Basis basis : Basis.values()) {
      out.writeLong(count(basis));
    }
    out.writeList(Arrays.stream(weights.sums()).boxed().toList(), out::writeDouble);
    out.writeLong(weights.count());
  }

  public static Relatives read(MessageReader in) {
    long items = in.readLong();
    Map<Basis, Long> counts = new EnumMap<>(Basis.class);
    for (Basis basis : Basis.values()) {
      counts.put(basis, in.readLong());
    }
    FamilyMean weights = new FamilyMean();
    weights.add(in.readList(in::readDouble).stream().mapToDouble(s -> s).toArray(), in.readLong());
    return new Relatives(items, counts, weights);
  }
}

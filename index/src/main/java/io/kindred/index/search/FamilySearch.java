package io.kindred.index.search;

import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.fingerprint.Fingerprint;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.StoredFingerprints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * The mode {@code similar} among models, where no trained encoder serves it: rank the query's
 * family by the cosine of their fingerprints. Of the members that a {@link FamilyEncoder} has
 * hashed, only those in the query's buckets are ranked.
 */
final class FamilySearch {
  private final SearchContext search;
  private final FamilyQuery query;

  FamilySearch(SearchContext search) {
    this.search = search;
    query = search.question.family();
  }

  void run() throws IOException {
    search.warnings.addAll(query.warnings());
    List<RoaringBitmap> candidates = candidates();
    for (Segment segment : search.snapshot.segments()) {
      rank(segment, candidates.get(segment.number()));
    }
  }

  private List<RoaringBitmap> candidates() throws IOException {
    List<RoaringBitmap> family = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      family.add(
          new StoredFingerprints(segment)
              .matching(query.fingerprint().signature(), search.allowed(segment)));
    }
    for (EncoderEntry entry : search.snapshot.manifest().encoders()) {
      if (entry.name().equals(query.encoder())) {
        List<RoaringBitmap> narrowed = narrow(family, entry);
        // Buckets may hold models that match the family's first member, and not the query.
        if (narrowed.stream().mapToLong(RoaringBitmap::getLongCardinality).sum()
            >= search.top.capacity()) {
          return narrowed;
        }
      }
    }
    return family;
  }

  /** Keeps the members that the encoder proposes, and those that it has not seen. */
  private List<RoaringBitmap> narrow(List<RoaringBitmap> family, EncoderEntry entry)
      throws IOException {
    FamilyEncoder encoder = (FamilyEncoder) search.snapshot.load(entry);
    SortedCoordinates coordinates = encoder.encode(query.model()).orElseThrow().coordinates();
    List<RoaringBitmap> proposed = RankedSearch.proposals(search, entry, coordinates);
    List<RoaringBitmap> narrowed = new ArrayList<>();
    for (Segment segment : search.snapshot.segments()) {
      ItemReader.Column hashed = segment.items().column(Fields.coordinates(entry.name()));
      RoaringBitmap kept = new RoaringBitmap();
      for (int doc : family.get(segment.number())) {
        if (proposed.get(segment.number()).contains(doc) || hashed.get(doc) == null) {
          kept.add(doc);
        }
      }
      narrowed.add(kept);
    }
    return narrowed;
  }

  private void rank(Segment segment, RoaringBitmap docs) throws IOException {
    ItemReader items = segment.items();
    StoredFingerprints stored = new StoredFingerprints(segment);
    Fingerprint own = query.fingerprint();
    for (int doc : docs) {
      if (search.mustStop()) {
        return;
      }
      search.candidates.incrementAndGet();
      double cosine = own.cosine(stored.on(own.basis(), doc), query.centre());
      double distance = (1 - cosine) / 2;
      long rank = ScoredDoc.rankOf(distance);
      if (distance <= search.options.maxDistance() && search.top.wants(rank)) {
        search.top.add(
            segment, items, doc, rank, ScoredDoc.Evidence.scored(1 - distance, distance, false));
      }
    }
  }
}

package io.kindred.index.write;

import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.fingerprint.Fingerprint;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.index.IndexSummary;
import io.kindred.index.Kind;
import io.kindred.index.search.FamilyQuery;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Fields;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.StoredFingerprints;
import io.kindred.index.store.Transaction;
import io.kindred.storage.Sha256;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Decides which families of models get a {@link FamilyEncoder}, and fits them to the stored
 * fingerprints. Smaller families are scanned, so no search depends on it for its hits.
 */
final class FamilyPlan {
  /** A smaller family is scanned about as fast as its buckets' candidates are ranked. */
  private static final int ENOUGH_TO_HASH = 512;

  /** A write of a few models looks for such families only once in so many. */
  private static final int CHECK_EVERY = 64;

  /** Each takes 0.7 MB, in OpenSearch's cluster state too. */
  private static final int MOST_FAMILIES = 16;

  private static final int SAMPLE = 2048;

  /** Bounds the work for each model where many of one layout were trained apart. */
  private static final int MOST_FAMILIES_OF_LAYOUT = 256;

  /** The models that match its first member. */
  private static final class Family {
    final Signature signature;
    final List<Snapshot.Address> sample = new ArrayList<>();
    final Random random = new Random(1);
    long members;
    long unhashed;
    @Nullable EncoderEntry entry;
    long fittedMembers;

    Family(Signature signature) {
      this.signature = signature;
    }

    /** Keeps an even sample. */
    void add(Snapshot.Address member, boolean hashed) {
      unhashed += hashed ? 0 : 1;
      if (++members <= SAMPLE) {
        sample.add(member);
      } else if (random.nextLong(members) < SAMPLE) {
        sample.set(random.nextInt(SAMPLE), member);
      }
    }

    boolean isDue(boolean rebuild) {
      return members >= ENOUGH_TO_HASH
          && (rebuild || unhashed >= ENOUGH_TO_HASH || members >= 2 * fittedMembers);
    }
  }

  private final Map<Long, List<Family>> byLayout = new HashMap<>();

  private FamilyPlan(Snapshot snapshot) throws IOException {
    for (EncoderEntry entry : snapshot.manifest().encoders()) {
      if (entry.isFamily() && snapshot.load(entry) instanceof FamilyEncoder encoder) {
        Family family = found(encoder.signature());
        family.entry = entry;
        family.fittedMembers = encoder.members();
      }
    }
    for (Segment segment : snapshot.segments()) {
      StoredFingerprints stored = new StoredFingerprints(segment);
      Map<EncoderEntry, ItemReader.Column> columns = new HashMap<>();
      for (EncoderEntry entry : snapshot.manifest().encoders()) {
        columns.put(entry, segment.items().column(Fields.coordinates(entry.name())));
      }
      for (int doc : segment.liveDocs()) {
        for (Signature signature : stored.signatures(doc)) {
          Family family = familyOf(signature);
          ItemReader.Column column = columns.get(family.entry);
          family.add(new Snapshot.Address(segment, doc), column != null && column.get(doc) != null);
          if (family.members > FamilyQuery.FEWEST_TO_PASS_OVER_OUTPUTS) {
            break; // It will be searched by its weights, and needs no buckets for its outputs.
          }
        }
      }
    }
  }

  /** Whether a run that ended so should look for families. */
  static boolean isWorthALook(IndexJob job, Kind kind, IndexSummary run) {
    long before = run.items() - run.added() - run.replaced();
    return kind == Kind.MODELS
        && job.train()
        && run.items() >= ENOUGH_TO_HASH
        && (job.rebuild()
            || !job.hasContent()
            || before / CHECK_EVERY != run.items() / CHECK_EVERY);
  }

  /** The manifest with an encoder for each family that is new, or has doubled since its fit. */
  static Manifest refit(Transaction transaction, IndexJob job) throws IOException {
    Snapshot base = transaction.base().orElseThrow();
    Manifest manifest = base.manifest();
    List<Family> families =
        new FamilyPlan(base)
            .byLayout.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingLong(family -> -family.members))
                .toList();
    for (int rank = 0; rank < families.size(); rank++) {
      Family family = families.get(rank);
      boolean keep = rank < MOST_FAMILIES && family.members > 0;
      boolean due = keep && family.isDue(job.rebuild());
      if (family.entry != null && (due || !keep)) {
        manifest = manifest.without(family.entry);
      }
      if (due) {
        job.progress().update("fitting buckets to a family of models", 0, 0);
        FamilyEncoder encoder =
            FamilyEncoder.fit(family.signature, fingerprints(family), family.members);
        // Merged shards keep the fields of encoders that were dropped, so a name is never reused.
        String digest = HexFormat.of().formatHex(Sha256.start().digest(encoder.toBytes()), 0, 6);
        manifest = manifest.with(transaction.encoders().save("family-" + digest, encoder));
      }
    }
    return manifest;
  }

  private Family familyOf(Signature signature) {
    List<Family> alike = byLayout.getOrDefault(signature.layout(), List.of());
    for (Family family : alike) {
      if (family.signature.matches(signature)) {
        return family;
      }
    }
    if (alike.size() >= MOST_FAMILIES_OF_LAYOUT) {
      alike.removeIf(family -> family.members == 1 && family.entry == null);
    }
    return found(signature);
  }

  private Family found(Signature signature) {
    Family family = new Family(signature);
    byLayout.computeIfAbsent(signature.layout(), layout -> new ArrayList<>()).add(family);
    return family;
  }

  private static List<Fingerprint> fingerprints(Family family) throws IOException {
    List<Fingerprint> sample = new ArrayList<>();
    for (Snapshot.Address member : family.sample) {
      sample.add(
          new StoredFingerprints(member.segment()).on(family.signature.basis(), member.doc()));
    }
    return sample;
  }
}

package io.kindred.index.search;

import io.kindred.index.Relation;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.util.OptionalDouble;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A hit before it is dressed for the user. */
record ScoredDoc(Segment segment, int doc, Position position, Evidence evidence) {
  /** Why it is a hit. */
  record Evidence(
      double distance,
      boolean verified,
      int @Nullable [] mapping,
      @Nullable Relation relation,
      OptionalDouble score) {
    Evidence(
        double distance, boolean verified, int @Nullable [] mapping, @Nullable Relation relation) {
      this(
          distance,
          verified,
          mapping,
          relation,
          relation == null ? OptionalDouble.empty() : OptionalDouble.of(relation.score()));
    }

    /** With a similarity from 0 to 1, and 1 less that as exactly as the caller knows it. */
    static Evidence scored(double score, double distance, boolean verified) {
      return new Evidence(distance, verified, null, null, OptionalDouble.of(score));
    }

    static Evidence estimated(double distance) {
      return new Evidence(distance, false, null, null);
    }

    static Evidence matched(double distance, int[] mapping) {
      return new Evidence(distance, true, mapping, null);
    }
  }

  Snapshot.Address address() {
    return new Snapshot.Address(segment, doc);
  }

  /** A rank that orders as this non-negative distance does. */
  static long rankOf(double distance) {
    return Double.doubleToLongBits(Math.max(0.0, distance));
  }

  long rank() {
    return position.rank();
  }

  BytesRef id() {
    return position.id();
  }
}

package io.kindred.eval.experiment.graphhash;

import io.kindred.embedders.Encoder;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;

/** A corpus under one of an encoder's rankings, searched in memory as the index searches it. */
public final class HashedCorpus {
  private final List<SortedCoordinates> items;
  private final Encoder.Ranking ranking;
  private final int[][] postings;

  public HashedCorpus(List<SortedCoordinates> items, Encoder.Ranking ranking) {
    this.items = items;
    this.ranking = ranking;
    List<int[]> buckets = items.stream().map(ranking.hasher()::corpusBuckets).toList();
    int[] sizes = new int[ranking.hasher().bucketCount()];
    buckets.stream().flatMapToInt(Arrays::stream).forEach(bucket -> sizes[bucket]++);
    postings = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int item = buckets.size() - 1; item >= 0; item--) {
      for (int bucket : buckets.get(item)) {
        postings[bucket][--sizes[bucket]] = item;
      }
    }
  }

  int size() {
    return items.size();
  }

  static List<SortedCoordinates> encode(Encoder<Graph> encoder, List<Graph> graphs) {
    return graphs.stream().map(graph -> encoder.encode(graph).coordinates()).toList();
  }

  /**
   * The items that share a bucket with a query.
   *
   * @param places each item's place when those that share most come first, and ties go by number;
   *     {@link Integer#MAX_VALUE} if it shares none
   */
  public record Candidates(int[] places, long postingsRead) {}

  public Candidates candidates(SortedCoordinates query) {
    int[] shared = new int[items.size()];
    int[] buckets = ranking.hasher().queryBuckets(query);
    long read = 0;
    for (int bucket : buckets) {
      read += postings[bucket].length;
      for (int item : postings[bucket]) {
        shared[item]++;
      }
    }
    int[] ahead = new int[buckets.length + 1];
    for (int count : shared) {
      if (count > 0) {
        ahead[count - 1]++;
      }
    }
    for (int count = buckets.length - 1; count > 0; count--) {
      ahead[count - 1] += ahead[count];
    }
    int[] places = new int[shared.length];
    for (int item = 0; item < places.length; item++) {
      places[item] = shared[item] == 0 ? Integer.MAX_VALUE : ahead[shared[item]]++;
    }
    return new Candidates(places, read);
  }

  /** The sorted distance to every item. */
  double[] distances(SortedCoordinates query) {
    return items.stream().mapToDouble(item -> query.distanceTo(item, ranking.cost())).toArray();
  }
}

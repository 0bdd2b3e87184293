package io.kindred.eval.experiment.graphhash.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.lucene.util.LongHeap;
import org.apache.lucene.util.VectorUtil;

/** IVF-Flat: vectors in the lists of their nearest k-means centre. */
final class InvertedFile {
  /** The paper's number. */
  private static final int LISTS = 128;

  private static final int CLUSTERED = 40 * LISTS;
  private static final int ROUNDS = 10;

  /** Some of a list's vectors, by number, as seen from a query. */
  record Probe(float[] query, List<float[]> vectors, int[] numbers) {
    /** The numbers of the nearest, in no order. */
    int[] nearest(int count) {
      LongHeap heap = new LongHeap(count);
      for (int number : numbers) {
        // Floats that are not negative sort as their bits do, and the heap keeps the largest.
        long bits = Float.floatToIntBits(VectorUtil.squareDistance(query, vectors.get(number)));
        heap.insertWithOverflow((-bits << Integer.SIZE) | number);
      }
      return IntStream.rangeClosed(1, heap.size()).map(i -> (int) heap.get(i)).toArray();
    }
  }

  private final List<float[]> vectors;
  private final List<float[]> centres;
  private final int[] allLists;
  private final int[][] lists;

  InvertedFile(List<float[]> vectors, Random random) {
    this.vectors = vectors;
    centres = centres(vectors, random);
    allLists = IntStream.range(0, centres.size()).toArray();
    List<IntStream.Builder> members = centres.stream().map(centre -> IntStream.builder()).toList();
    for (int number = 0; number < vectors.size(); number++) {
      members.get(new Probe(vectors.get(number), centres, allLists).nearest(1)[0]).add(number);
    }
    lists = members.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  private static List<float[]> centres(List<float[]> vectors, Random random) {
    List<float[]> shuffled = new ArrayList<>(vectors);
    Collections.shuffle(shuffled, random);
    List<DoublePoint> points =
        shuffled.stream()
            .limit(CLUSTERED)
            .map(
                v -> new DoublePoint(IntStream.range(0, v.length).mapToDouble(i -> v[i]).toArray()))
            .toList();
    KMeansPlusPlusClusterer<DoublePoint> means =
        new KMeansPlusPlusClusterer<>(
            Math.min(LISTS, points.size()),
            ROUNDS,
            new EuclideanDistance(),
            new MersenneTwister(random.nextLong()));
    return means.cluster(points).stream().map(list -> floats(list.getCenter().getPoint())).toList();
  }

  private static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  /** The vectors of the lists nearest to a query. */
  Probe probe(float[] query, int probes) {
    int[] nearest = new Probe(query, centres, allLists).nearest(probes);
    return new Probe(
        query,
        vectors,
        Arrays.stream(nearest).flatMap(list -> Arrays.stream(lists[list])).toArray());
  }
}

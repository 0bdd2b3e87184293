package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.KeptNeurons;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Pairs of kept neurons on one side of two layers, in the query's order.
 *
 * @param signs -1 where the candidate's neuron is the negative of the query's, else 1
 */
record NeuronPairs(int[] query, int[] candidate, float[] signs) {
  /**
   * The pairs of a partial assignment.
   *
   * @param partners the candidate's neuron for each of the query's, or a negative number
   * @param sign the sign for a neuron of the query
   */
  static NeuronPairs of(int[] partners, IntToDoubleFunction sign) {
    int[] paired = new int[partners.length];
    int count = 0;
    for (int i = 0; i < partners.length; i++) {
      paired[count] = i;
      count += partners[i] >= 0 ? 1 : 0;
    }
    int[] query = Arrays.copyOf(paired, count);
    NeuronPairs links = new NeuronPairs(query, new int[query.length], new float[query.length]);
    for (int i = 0; i < query.length; i++) {
      links.candidate[i] = partners[query[i]];
      links.signs[i] = sign.applyAsDouble(query[i]) < 0 ? -1 : 1;
    }
    return links;
  }

  /** Each neuron with the one at the same place in the other model. */
  static NeuronPairs inPlace(KeptNeurons query, KeptNeurons candidate) {
    int[] partners = new int[query.count()];
    for (int i = 0; i < partners.length; i++) {
      partners[i] = candidate.find(query.indices()[i]);
    }
    return of(partners, i -> 1);
  }

  int size() {
    return query.length;
  }

  NeuronPairs withSigns(float[] newSigns) {
    return new NeuronPairs(query, candidate, newSigns);
  }

  boolean pairsAs(NeuronPairs other) {
    return Arrays.equals(query, other.query) && Arrays.equals(candidate, other.candidate);
  }

  /** How many signs differ from most. */
  int flips() {
    int negative = 0;
    for (float sign : signs) {
      negative += sign < 0 ? 1 : 0;
    }
    return Math.min(negative, size() - negative);
  }

  /** How many neurons are paired with one at another place. */
  int moved(KeptNeurons querySide, KeptNeurons candidateSide) {
    return (int)
        IntStream.range(0, size())
            .filter(i -> querySide.indices()[query[i]] != candidateSide.indices()[candidate[i]])
            .count();
  }

  /**
   * The logarithm of the number of choices like this one that the search was free to make: either
   * afresh, or as changes to pairs that were fixed before this layer was looked at.
   */
  double freedom(KeptNeurons querySide, KeptNeurons candidateSide, NeuronPairs given) {
    double afresh =
        logChoose(querySide.count(), size())
            + logChoose(candidateSide.count(), size())
            + logFactorial(size())
            + logChoose(size(), flips());
    int kept = 0;
    int flipped = 0;
    for (int i = 0; i < size(); i++) {
      int at = Arrays.binarySearch(given.query, query[i]);
      if (at >= 0 && given.candidate[at] == candidate[i]) {
        kept++;
        flipped += given.signs[at] == signs[i] ? 0 : 1;
      }
    }
    int added = size() - kept;
    double asChanges =
        logChoose(given.size(), kept)
            + logChoose(kept, flipped)
            + logChoose(querySide.count() - kept, added)
            + logChoose(candidateSide.count() - kept, added)
            + logFactorial(added)
            + added * Math.log(2);
    return Math.min(afresh, asChanges);
  }

  private static double logChoose(int n, int k) {
    return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
  }

  /** By Stirling's series, which is within 0.003. */
  private static double logFactorial(int n) {
    return n < 2 ? 0 : n * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI * n) + 1 / (12.0 * n);
  }
}

package io.kindred.embedders.lineage.align;

import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Which neurons of the two models correspond, as one layer showed. The layers that read or write
 * the same neurons can start from it.
 *
 * @param source the query's layer that showed it
 * @param fittedTo the layers whose values may have shaped it by chance; given back to one of them,
 *     it would pass for independent evidence
 * @param partners by a neuron's place in the query, its place in the candidate
 * @param negated the places in the query whose partner has the opposite sign
 */
record NeuronMap(
    SampledLayer source,
    Set<SampledLayer> fittedTo,
    long queryLength,
    long candidateLength,
    Map<Integer, Integer> partners,
    Set<Integer> negated) {
  private static final int FEWEST_LINKS = 3;

  static NeuronMap ofRows(Pair pair, NeuronPairs rows, Set<SampledLayer> fittedTo) {
    KeptNeurons query = pair.query().rows();
    KeptNeurons candidate = pair.candidate().rows();
    Map<Integer, Integer> partners = new HashMap<>();
    Set<Integer> negated = new HashSet<>();
    for (int i = 0; i < rows.size(); i++) {
      int place = query.indices()[rows.query()[i]];
      partners.put(place, candidate.indices()[rows.candidate()[i]]);
      if (rows.signs()[i] < 0) {
        negated.add(place);
      }
    }
    return new NeuronMap(
        pair.query().layer(), fittedTo, query.length(), candidate.length(), partners, negated);
  }

  /** Whether this says much the same as the other and more. */
  boolean covers(NeuronMap other) {
    long same = other.partners.entrySet().stream().filter(partners.entrySet()::contains).count();
    return queryLength == other.queryLength
        && fittedTo.size() <= other.fittedTo.size()
        && same >= 0.9 * other.partners.size();
  }

  /** The links that it implies for a pair's columns: none, one, or one for each way to flatten. */
  List<NeuronPairs> columnLinks(Pair pair) {
    KeptNeurons query = pair.query().columns();
    KeptNeurons candidate = pair.candidate().columns();
    long positions = query.length() / queryLength;
    boolean flattened = source.origin().taps() > 1 && pair.query().layer().origin().taps() == 1;
    if (fittedTo.contains(pair.query().layer())
        || query.length() != positions * queryLength
        || candidate.length() != positions * candidateLength
        || (positions > 1 && !flattened)) {
      return List.of();
    }
    List<NeuronPairs> links = new ArrayList<>(List.of(spread(query, candidate, true)));
    if (positions > 1) {
      links.add(spread(query, candidate, false));
    }
    links.removeIf(found -> found.size() < FEWEST_LINKS);
    return links;
  }

  private NeuronPairs spread(KeptNeurons query, KeptNeurons candidate, boolean channelsFirst) {
    long positions = query.length() / queryLength;
    int[] found = new int[query.count()];
    float[] signs = new float[query.count()];
    for (int i = 0; i < found.length; i++) {
      int place = query.indices()[i];
      int channel = (int) (channelsFirst ? place / positions : place % queryLength);
      Integer partner = partners.get(channel);
      if (partner == null) {
        found[i] = -1;
      } else if (channelsFirst) {
        found[i] = candidate.find((int) (partner * positions + place % positions));
      } else {
        found[i] = candidate.find((int) (place / queryLength * candidateLength + partner));
      }
      signs[i] = negated.contains(channel) ? -1 : 1;
    }
    return NeuronPairs.of(found, i -> signs[i]);
  }
}

package io.kindred.embedders.lineage.align;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Matches each layer of a query with one of a candidate. It needs no architecture: layers whose
 * neurons can be told apart go first, and what they show is offered to every side of that length.
 */
public final class ModelAligner {
  /** Until some layer matches, only this many layers are searched, each with a few partners. */
  private static final int SCOUTS = 10;

  private static final int FEW_PARTNERS = 3;
  private static final int MANY_PARTNERS = 12;
  private static final int MAX_ROUNDS = 8;

  private final List<LayerSearch> searches = new ArrayList<>();
  private final List<NeuronMap> maps = new ArrayList<>();

  private final Set<SampledLayer> contributors = new HashSet<>();

  private ModelAligner() {}

  /**
   * The best match for each of the query's layers that has a partner of a fitting shape.
   *
   * @param settled layers whose partners are known by name, and are only weighed where they lie
   * @param taken the candidate's layers that are known to be no other layer's partner
   */
  public static List<LayerMatch> align(
      List<SampledLayer> query,
      List<SampledLayer> candidate,
      Map<String, String> settled,
      Set<String> taken) {
    List<OrientedLayer> candidates = candidate.stream().map(OrientedLayer::of).toList();
    IdentityHashMap<SampledLayer, LayerSearch> byLayer = new IdentityHashMap<>();
    ModelAligner aligner = new ModelAligner();
    for (SampledLayer layer : Anchors.layersByPromise(query)) {
      String partner = settled.get(layer.origin().name());
      Predicate<String> open = partner == null ? name -> !taken.contains(name) : partner::equals;
      List<OrientedLayer> tried =
          candidates.stream().filter(other -> open.test(other.layer().origin().name())).toList();
      LayerSearch search =
          new LayerSearch(Pairings.of(OrientedLayer.of(layer), tried), partner != null);
      byLayer.put(layer, search);
      aligner.searches.add(search);
    }
    aligner.run();
    return query.stream()
        .flatMap(layer -> requireNonNull(byLayer.get(layer)).result().stream())
        .toList();
  }

  private void run() {
    searches.forEach(LayerSearch::tryInPlace);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int known = maps.size();
      boolean foundBefore = anyFound();
      for (int i = 0; i < searches.size() && (i < SCOUTS || anyFound()); i++) {
        LayerSearch search = searches.get(i);
        search.tryAligned(anyFound() ? MANY_PARTNERS : FEW_PARTNERS, maps);
        search.lead().ifPresent(this::learn);
      }
      // Strangers get a second round, in case a weak layer's map makes an earlier layer match.
      if (anyFound() ? foundBefore && maps.size() == known : maps.size() == known || round > 0) {
        return;
      }
    }
  }

  private boolean anyFound() {
    return searches.stream().anyMatch(LayerSearch::found);
  }

  private void learn(LayerMatch match) {
    if (match.suggestive()) {
      Alignment alignment = match.alignment();
      contributors.add(match.query());
      Set<SampledLayer> fittedTo =
          match.telling() ? Set.of(match.query()) : Set.copyOf(contributors);
      learn(alignment.pair(), alignment.rows(), fittedTo);
      learn(alignment.pair().transpose(), alignment.columns(), fittedTo);
    }
  }

  private void learn(Pair pair, NeuronPairs rows, Set<SampledLayer> fittedTo) {
    if (rows.moved(pair.query().rows(), pair.candidate().rows()) > 0 || !pair.sameRows()) {
      NeuronMap map = NeuronMap.ofRows(pair, rows, fittedTo);
      if (maps.stream().noneMatch(known -> known.covers(map))) {
        maps.add(map);
      }
    }
  }
}

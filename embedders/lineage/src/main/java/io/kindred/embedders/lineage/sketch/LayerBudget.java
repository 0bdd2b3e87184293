package io.kindred.embedders.lineage.sketch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;

/**
 * Decides which layers a sketch samples and how many bytes each gets. A model with too many keeps
 * some of every shape: by turns the first in the order of names, which rescaling leaves alone, and
 * the first by a key of the values, which renaming leaves alone.
 *
 * @param allowance the most bytes that one layer may take
 * @param thinned the shape classes of which some layers were left out
 */
record LayerBudget(List<LayerSource> chosen, int allowance, Set<List<Long>> thinned) {
  private static final int BUDGET = 220_000;
  private static final int MAX_LAYERS = 128;

  /** Smaller samples of a large layer cannot be aligned once it is permuted. */
  private static final int LEAST_ALLOWANCE = 7_700;

  /** The values that may be read thrice more, beyond a fifth of the model. */
  private static final long SURVEY = 1 << 27;

  static LayerBudget among(List<LayerSource> sources) {
    long survey = SURVEY + sources.stream().mapToLong(s -> s.layout().size()).sum() / 5;
    int bytes = 0;
    Set<LayerSource> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<List<Long>> thinned = new HashSet<>();
    for (LayerSource source : byPriority(sources)) {
      int need = bytes(source, LEAST_ALLOWANCE);
      long cost = source.adapter() ? 0 : Math.min(SURVEY, surveyCost(source.layout()));
      if (chosen.size() < MAX_LAYERS && bytes + need <= BUDGET && cost <= survey) {
        chosen.add(source);
        bytes += need;
        survey -= cost;
      } else {
        thinned.add(source.shapeClass());
      }
    }
    List<LayerSource> inFileOrder = sources.stream().filter(chosen::contains).toList();
    int allowance = LEAST_ALLOWANCE;
    while (allowance < BUDGET && fit(inFileOrder, allowance * 5 / 4)) {
      allowance = allowance * 5 / 4;
    }
    return new LayerBudget(inFileOrder, allowance, thinned);
  }

  /** Every neuron costs some fixed work, which counts in a narrow layer. */
  private static long surveyCost(Layout layout) {
    long cells = Math.min(layout.rows(), 1 << 18) * Math.min(layout.columns(), 1 << 18);
    long neurons = Math.min(layout.rows(), 1 << 18) + Math.min(layout.columns(), 1 << 18);
    return cells * layout.taps() + 64 * neurons;
  }

  private static boolean fit(List<LayerSource> sources, int allowance) {
    return sources.stream().mapToInt(source -> bytes(source, allowance)).sum() <= BUDGET;
  }

  private static int bytes(LayerSource source, int allowance) {
    return LayerSampler.Extent.within(source.layout(), allowance).bytes();
  }

  private static List<LayerSource> byPriority(List<LayerSource> sources) {
    Comparator<List<Long>> largestFirst =
        Comparator.<List<Long>>comparingLong(shape -> -shape.get(0) * shape.get(1) * shape.get(2))
            .thenComparing(shape -> shape.get(0))
            .thenComparing(shape -> shape.get(1));
    Map<List<Long>, List<LayerSource>> classes = new TreeMap<>(largestFirst);
    sources.forEach(s -> classes.computeIfAbsent(s.shapeClass(), k -> new ArrayList<>()).add(s));
    Queue<Iterator<LayerSource>> turns = new ArrayDeque<>();
    classes.values().forEach(members -> turns.add(interleaved(members).iterator()));
    List<LayerSource> order = new ArrayList<>();
    while (!turns.isEmpty()) {
      Iterator<LayerSource> turn = turns.remove();
      order.add(turn.next());
      if (turn.hasNext()) {
        turns.add(turn);
      }
    }
    return order;
  }

  private static Set<LayerSource> interleaved(List<LayerSource> members) {
    List<LayerSource> byKey = new ArrayList<>(members);
    byKey.sort(Comparator.comparingDouble(LayerSource::key).reversed());
    List<LayerSource> byName = new ArrayList<>(members);
    byName.sort(Comparator.comparing(LayerSource::name));
    Set<LayerSource> order = new LinkedHashSet<>();
    for (int i = 0; i < members.size(); i++) {
      order.add(byKey.get(i));
      order.add(byName.get(i));
    }
    return order;
  }
}

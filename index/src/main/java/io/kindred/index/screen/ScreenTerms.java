package io.kindred.index.screen;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The terms of the containment screen: a graph has every term of each graph that it contains. Not
 * thread-safe; {@link #local} gives each thread its own.
 */
public final class ScreenTerms {
  /** Terms are below this. */
  public static final int COUNT = 1 << SortedCounts.TERM_BITS;

  private static final ThreadLocal<ScreenTerms> LOCAL = ThreadLocal.withInitial(ScreenTerms::new);

  private final SortedCounts counts = new SortedCounts();
  private final FeatureCounter counter = new FeatureCounter(counts);

  private ScreenTerms() {}

  public static ScreenTerms local() {
    return LOCAL.get();
  }

  /** The distinct terms of a graph under a profile; all, if it has too many features to count. */
  public int[] of(PackedGraph graph, Profile profile) {
    counter.count(graph, profile.fullView(), profile.depth());
    for (View view : profile.plainViews()) {
      counter.count(graph, view, profile.depth());
    }
    boolean full = counts.isFull();
    int[] terms = drain(graph);
    if (full) {
      return IntStream.range(0, COUNT).toArray();
    }
    for (int i = 0; i < terms.length; i++) {
      terms[i] = term(terms[i]);
    }
    return terms;
  }

  /**
   * Terms that a graph of the profile's {@link Profile#family family} must have to contain the
   * query. Each is tagged: it binds only the profiles that reach its {@link #depth}.
   */
  public int[] requiredBy(byte[] query, Profile profile) {
    PackedGraph graph = seenBy(query, profile);
    graph.dropLabels(graph.hasLooseNodeLabels(), graph.hasLooseEdgeLabels());
    int depth = Profile.usualDepth(graph);
    boolean comparable = graph.isDirected() == profile.directed();
    if (comparable) {
      counter.count(graph, profile.fullView(), depth);
    }
    if (!comparable || hasWildcards(graph)) {
      for (View view : profile.plainViews()) {
        counter.count(graph, view, depth);
      }
    }
    return drain(graph);
  }

  private int[] drain(PackedGraph graph) {
    if (graph.isLarge() || counts.isFull()) {
      LOCAL.remove();
    }
    return counts.drain();
  }

  /**
   * All terms that a graph of this profile may have if the query contains it; empty where they
   * cannot be listed, because the query is too dense, lacks the direction or has lists.
   */
  public Optional<int[]> allowedBy(byte[] query, Profile profile) {
    PackedGraph graph = seenBy(query, profile);
    boolean listable =
        graph.isDirected() == profile.directed()
            && !(profile.nodeLabels() && graph.hasLooseNodeLabels())
            && !(profile.edgeLabels() && graph.hasLooseEdgeLabels())
            && Profile.depthWithin(graph, Profile.MAX_WORK) >= profile.depth();
    return listable ? Optional.of(of(graph, profile)) : Optional.empty();
  }

  public static int term(int tagged) {
    return tagged & (COUNT - 1);
  }

  public static int depth(int tagged) {
    return tagged >>> SortedCounts.TERM_BITS;
  }

  private static PackedGraph seenBy(byte[] query, Profile profile) {
    PackedGraph graph = new PackedGraph().load(query, 0);
    return profile.directed() ? graph : graph.dropDirection();
  }

  private static boolean hasWildcards(PackedGraph graph) {
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (graph.label(node) == CommonLabels.NONE) {
        return true;
      }
    }
    for (int arc = 0; arc < graph.arcCount(); arc++) {
      if (graph.arcLabel(arc) == CommonLabels.NONE) {
        return true;
      }
    }
    return false;
  }
}

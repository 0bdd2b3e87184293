package io.kindred.embedders.lineage.ledger;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Sorts the tensors of one model that found no link. */
final class Leftovers {
  /** An embedding may also serve as a second embedding and as the head. */
  private static final int MOST_TIES = 3;

  private static final Pattern NUMBERS = Pattern.compile("\\d+");

  /** Further names of a linked tensor, which other formats store once. */
  final List<Link> tied = new ArrayList<>();

  /** Further layers with the values of a linked one. */
  final List<Link> repeated = new ArrayList<>();

  /** Vectors that a rescaling of their neurons changes or folds away. */
  final List<Trace> rescaled = new ArrayList<>();

  /** Tensors that were disguised like the sampled ones, for all that can be told. */
  final List<Trace> unchecked = new ArrayList<>();

  final List<Trace> rest = new ArrayList<>();

  /**
   * Sorts them.
   *
   * @param links with this model on the query's side
   * @param opposite the other model's free tensors
   * @param searched the tensors for which aligning tried every partner
   */
  Leftovers(
      List<Trace> free,
      List<Link> links,
      List<Trace> opposite,
      Set<String> searched,
      PlaceLinks places) {
    IdentityHashMap<Trace, Link> twins = twins(free, links, places);
    IdentityHashMap<Trace, Trace> partners = new IdentityHashMap<>();
    links.forEach(link -> partners.put(link.candidate().get(0), link.query().get(0)));
    Predicate<Link> disguised =
        link -> !link.inPlace() && !link.undone().contains(Change.REGROUPED);
    Set<Long> moved = Linker.lengthsOf(links, disguised);
    Set<Long> scaled = Linker.lengthsOf(links, link -> link.undone().contains(Change.RESCALED));
    Set<List<Long>> open = opposite.stream().map(Trace::shapeClass).collect(Collectors.toSet());
    Set<List<Long>> shapes =
        links.stream()
            .filter(disguised)
            .filter(link -> open.contains(link.candidate().get(0).shapeClass()))
            .map(link -> link.query().get(0).shapeClass())
            .collect(Collectors.toSet());
    for (Trace trace : free) {
      Link twin = twins.get(trace);
      if (twin != null) {
        Trace first = requireNonNull(partners.get(twin.candidate().get(0)));
        boolean tie = twin.sameness().allowsCopy() && !pattern(trace).equals(pattern(first));
        (tie ? tied : repeated).add(twin);
      } else if (trace.isVector() && trace.hasFold() && scaled.contains(trace.size())) {
        rescaled.add(trace);
      } else if (trace.isLearned()
          && (trace.isVector()
              ? moved.contains(trace.size())
              : shapes.contains(trace.shapeClass()) && !searched.contains(trace.name()))) {
        unchecked.add(trace);
      } else {
        rest.add(trace);
      }
    }
    if (tied.stream().filter(link -> !link.query().get(0).isVector()).count() > MOST_TIES) {
      repeated.addAll(tied);
      tied.clear();
    }
  }

  /** For each free tensor, the linked tensor of the other model that it is nearly equal to. */
  private static IdentityHashMap<Trace, Link> twins(
      List<Trace> free, List<Link> links, PlaceLinks places) {
    List<Trace> linked = links.stream().map(link -> link.candidate().get(0)).toList();
    IdentityHashMap<Trace, Link> twins = new IdentityHashMap<>();
    places
        .offers(free.stream().filter(Trace::isLearned).toList(), linked)
        .filter(
            link ->
                link.sameness().allowsCopy()
                    || (link.cosine() > 0.7 && !link.query().get(0).isVector()))
        .sorted(Link.BEST_FIRST)
        .forEachOrdered(link -> twins.putIfAbsent(link.query().get(0), link));
    return twins;
  }

  /** Layers of one stack differ only in their numbers. */
  private static String pattern(Trace trace) {
    return NUMBERS.matcher(trace.name()).replaceAll("#");
  }
}

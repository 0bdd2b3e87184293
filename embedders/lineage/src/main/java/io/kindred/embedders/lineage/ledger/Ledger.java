package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.align.LayerMatch;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What became of every tensor of two models. */
public final class Ledger {
  /** How much the candidate's further tensors lower its closeness, if it had nothing else. */
  private static final double COST_OF_MORE = 0.04;

  private final Inventory query;
  private final Inventory candidate;
  private final List<Link> links;
  private final Leftovers ours;
  private final Leftovers theirs;
  private final List<TensorDifference> differences = new ArrayList<>();
  private final List<Trace> replaced = new ArrayList<>();

  /**
   * Accounts for two models.
   *
   * @param matches what aligning their sampled layers showed; without any, disguises go unseen
   */
  public Ledger(Inventory query, Inventory candidate, List<LayerMatch> matches) {
    this.query = query;
    this.candidate = candidate;
    Linker linker = new Linker(query, candidate, matches);
    Books books = linker.books();
    links = List.copyOf(books.links());
    List<Trace> ourFree = books.freeQuery(any -> true);
    List<Trace> theirFree = books.freeCandidate(any -> true);
    ours =
        new Leftovers(
            ourFree, links, theirFree, searched(matches, LayerMatch::query), linker.places());
    theirs =
        new Leftovers(
            theirFree,
            links.stream().map(Link::reversed).toList(),
            ourFree,
            searched(matches, LayerMatch::candidate),
            linker.places());
    listDifferences();
  }

  private static Set<String> searched(
      List<LayerMatch> matches, Function<LayerMatch, SampledLayer> side) {
    return matches.stream()
        .map(match -> side.apply(match).origin())
        .filter(origin -> !origin.thinned())
        .map(SampledLayer.Origin::name)
        .collect(Collectors.toSet());
  }

  private void listDifferences() {
    if (!unreadAreEqual()) {
      query.unread().forEach(part -> note(TensorDifference.Kind.UNREAD, part.name(), "", 0));
      candidate.unread().forEach(part -> note(TensorDifference.Kind.UNREAD, "", part.name(), 0));
    }
    for (Link link : links) {
      if (!link.sameness().allowsCopy()) {
        note(
            link.sameness() == Sameness.PRUNED
                ? TensorDifference.Kind.PRUNED
                : TensorDifference.Kind.CHANGED,
            link);
      }
    }
    ours.repeated.forEach(link -> note(TensorDifference.Kind.REPEATED, link));
    theirs.repeated.forEach(link -> note(TensorDifference.Kind.REPEATED, link.reversed()));
    ours.unchecked.forEach(trace -> note(TensorDifference.Kind.UNCHECKED, trace.name(), "", 0));
    if (ours.unchecked.isEmpty()) {
      theirs.unchecked.forEach(trace -> note(TensorDifference.Kind.UNCHECKED, "", trace.name(), 0));
    }
    pairTheRest();
    differences.sort(
        Comparator.comparing(TensorDifference::kind)
            .thenComparingDouble(TensorDifference::similarity));
  }

  /** Tensors of one shape that are left on both sides took each other's place. */
  private void pairTheRest() {
    Map<List<Long>, LinkedHashMap<String, Trace>> open = new LinkedHashMap<>();
    theirs.rest.forEach(
        t -> open.computeIfAbsent(t.shapeClass(), k -> new LinkedHashMap<>()).put(t.name(), t));
    Set<String> ourNames = ours.rest.stream().map(Trace::name).collect(Collectors.toSet());
    for (Trace trace : ours.rest) {
      Map<String, Trace> alike = open.getOrDefault(trace.shapeClass(), new LinkedHashMap<>());
      Optional<String> other =
          alike.containsKey(trace.name())
              ? Optional.of(trace.name())
              : alike.keySet().stream().filter(name -> !ourNames.contains(name)).findFirst();
      if (other.isPresent()) {
        alike.remove(other.get());
        replaced.add(trace);
        note(TensorDifference.Kind.REPLACED, trace.name(), other.get(), 0);
      } else if (trace.role() != Trace.Role.BUFFER) {
        note(TensorDifference.Kind.ADDED, trace.name(), "", 0);
      }
    }
    open.values().stream()
        .flatMap(alike -> alike.values().stream())
        .filter(trace -> trace.role() != Trace.Role.BUFFER)
        .forEach(trace -> note(TensorDifference.Kind.DROPPED, "", trace.name(), 0));
  }

  private void note(TensorDifference.Kind kind, Link link) {
    note(kind, names(link.query()), names(link.candidate()), link.cosine());
  }

  private void note(
      TensorDifference.Kind kind, String ourName, String theirName, double similarity) {
    differences.add(new TensorDifference(kind, ourName, theirName, similarity));
  }

  private static String names(List<Trace> traces) {
    return traces.get(0).name()
        + (traces.size() > 1 ? " and " + (traces.size() - 1) + " more" : "");
  }

  private boolean unreadAreEqual() {
    List<Long> digests = digests(query.unread());
    return !digests.contains(0L) && digests.equals(digests(candidate.unread()));
  }

  private static List<Long> digests(List<Inventory.Unread> unread) {
    return unread.stream().map(Inventory.Unread::digest).sorted().toList();
  }

  /** The links, which name each tensor at most once. */
  public List<Link> links() {
    return links;
  }

  /** All that rules out a copy, the gravest first. */
  public List<TensorDifference> differences() {
    return Collections.unmodifiableList(differences);
  }

  /** Whether both hold the same values, but for how often they store tied weights and constants. */
  public boolean showsIdentity() {
    if (query.digest() == candidate.digest()) {
      return unreadAreEqual();
    }
    Set<Long> linked =
        links.stream().map(link -> link.query().get(0).digest()).collect(Collectors.toSet());
    return differences.isEmpty()
        && allLinks().allMatch(link -> link.sameness() == Sameness.EQUAL)
        && Stream.of(ours.rest, theirs.rest)
            .flatMap(List::stream)
            .allMatch(t -> linked.contains(t.digest()));
  }

  /** Whether some tensors agree only as far as coarse rounding lets one see. */
  public boolean restsOnTolerance() {
    return allLinks().anyMatch(link -> link.sameness() == Sameness.WITHIN_ROUNDING);
  }

  /** Whether most vectors are the same, as they are when an adapter was merged. */
  public boolean keepsVectors() {
    List<Link> vectors = links.stream().filter(link -> link.query().get(0).isVector()).toList();
    return 2 * vectors.stream().filter(link -> link.sameness().allowsCopy()).count()
        >= vectors.size();
  }

  /** Whether there are vectors that a rescaling put beyond comparison. */
  public boolean passesOverVectors() {
    return !ours.rescaled.isEmpty() || !theirs.rescaled.isEmpty();
  }

  private Stream<Link> allLinks() {
    return Stream.of(links, ours.tied, theirs.tied).flatMap(List::stream);
  }

  /** The query's layers that repeat one of the candidate's; negative if the candidate's do. */
  public int excessOfRepeats() {
    return ours.repeated.size() - theirs.repeated.size();
  }

  /** Everything that was undone in the matrices. */
  public Set<Change> undone() {
    Set<Change> undone = EnumSet.noneOf(Change.class);
    matrixLinks().forEach(link -> undone.addAll(link.undone()));
    return undone;
  }

  /** The links between learned matrices. */
  public List<Link> matrixLinks() {
    return links.stream()
        .filter(link -> link.query().get(0).isLearned() && !link.query().get(0).isVector())
        .toList();
  }

  /** The share of the query's values that were compared with a counterpart. */
  public double queryCoverage() {
    return coverage(query, links.stream().flatMap(link -> link.query().stream()), ours);
  }

  /** The same for the candidate. */
  public double candidateCoverage() {
    return coverage(candidate, links.stream().flatMap(link -> link.candidate().stream()), theirs);
  }

  private double coverage(Inventory model, Stream<Trace> linked, Leftovers left) {
    double compared =
        (double)
            Stream.of(linked, replaced.stream(), firsts(left.tied), firsts(left.repeated))
                .flatMap(traces -> traces)
                .filter(trace -> trace.role() != Trace.Role.BUFFER)
                .mapToLong(Trace::size)
                .sum();
    long unread = model.unread().stream().mapToLong(Inventory.Unread::size).sum();
    long read =
        model.traces().stream()
            .filter(t -> t.role() != Trace.Role.BUFFER)
            .mapToLong(Trace::size)
            .sum();
    return Math.min(
        1,
        (compared + (unreadAreEqual() ? (double) unread : 0))
            / (double) Math.max(1, read + unread));
  }

  private static Stream<Trace> firsts(List<Link> links) {
    return links.stream().map(link -> link.query().get(0));
  }

  /**
   * From 0 to 1: how near the query's tensors are to their counterparts. What the candidate has
   * besides costs little, so that a deep parent is nearer than a shallow cousin.
   */
  public double closeness() {
    double linked = 0;
    double sum = 0;
    for (Link link : Stream.of(links, ours.tied, ours.repeated).flatMap(List::stream).toList()) {
      double weight = weight(link.query());
      linked += weight;
      sum += weight * Link.closenessAt(link.cosine());
    }
    double unexplained = weight(theirs.rest) + weight(firsts(theirs.repeated).toList());
    double more = unexplained / Math.max(1, weight(candidate.traces()));
    return sum / Math.max(1, linked + weight(ours.rest)) * (1 - COST_OF_MORE * more);
  }

  /** The root keeps an embedding from outweighing all the layers. */
  private static double weight(List<Trace> traces) {
    return traces.stream()
        .filter(trace -> trace.role() != Trace.Role.BUFFER)
        .mapToDouble(trace -> Math.sqrt((double) trace.size()))
        .sum();
  }
}

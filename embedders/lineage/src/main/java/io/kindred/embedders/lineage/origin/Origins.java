package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.embedders.lineage.trace.Inventory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks a model's parents from among its relatives. */
public final class Origins {
  /** A relative, and the verdict on the query against it. */
  public record Relative(NamedSketch member, Kinship kinship) {
    String id() {
      return member.id();
    }
  }

  private final List<Relative> relatives;

  /** The relatives of format 2. The query is model 0 of the differences, and these follow it. */
  private final List<Relative> traced;

  private final Optional<Differences> differences;
  private final Optional<Merges> merges;
  private final Set<String> claimed;

  private Origins(ModelSketch query, List<Relative> relatives, Set<String> claimed) {
    this.relatives = relatives;
    this.claimed = claimed;
    traced = relatives.stream().filter(relative -> relative.kinship.ledger().isPresent()).toList();
    Stream<Inventory> others = traced.stream().flatMap(r -> r.member.sketch().inventory().stream());
    differences =
        query
            .inventory()
            .map(own -> new Differences(Stream.concat(Stream.of(own), others).toList()));
    merges = differences.map(Merges::new);
  }

  /**
   * The model's ancestry.
   *
   * @param kin its relatives, the nearest first
   * @param claimed the ids of the bases that its files name, which only settle ties
   */
  public static Ancestry of(ModelSketch query, List<Relative> kin, Set<String> claimed) {
    Predicate<Relative> same = relative -> relative.kinship.verdict() == Verdict.IDENTICAL;
    Origins origins = new Origins(query, kin.stream().filter(same.negate()).toList(), claimed);
    List<Parentage> descendants = origins.descendants();
    Set<String> later = descendants.stream().map(Parentage::id).collect(Collectors.toSet());
    return new Ancestry(
        origins.parents(later), descendants, kin.stream().filter(same).map(Relative::id).toList());
  }

  private List<Parentage> descendants() {
    List<Parentage> found = new ArrayList<>();
    for (int i = 0; i < traced.size(); i++) {
      String id = traced.get(i).id();
      int model = i + 1;
      Precedence.of(traced.get(i).kinship)
          .filter(direction -> !direction.queryIsLater())
          .map(direction -> new Parentage(id, 1, true, direction.evidence()))
          .or(() -> mergeOf(model).flatMap(merge -> partOfQuery(id, merge)))
          .ifPresent(found::add);
    }
    return found;
  }

  private static Optional<Parentage> partOfQuery(String id, Merges.Merge merge) {
    return IntStream.range(0, merge.parents().length)
        .filter(i -> merge.parents()[i] == 0)
        .mapToObj(i -> new Parentage(id, merge.shares()[i], true, merge.evidence()))
        .findFirst();
  }

  private Optional<Merges.Merge> mergeOf(int model) {
    return merges.flatMap(known -> known.of(model));
  }

  private List<Parentage> parents(Set<String> later) {
    Optional<Parentage> source =
        relatives.stream()
            .flatMap(
                relative ->
                    Precedence.of(relative.kinship)
                        .filter(Precedence::queryIsLater)
                        .filter(
                            direction -> !relative.kinship.isDoubtfulCopy() || mergeOf(0).isEmpty())
                        .map(
                            direction ->
                                new Parentage(relative.id(), 1, true, direction.evidence()))
                        .stream())
            .findFirst();
    if (source.isPresent()) {
      return List.of(source.get());
    }
    return mergeOf(0).map(this::parentsOf).orElseGet(() -> nearest(later).stream().toList());
  }

  private List<Parentage> parentsOf(Merges.Merge merge) {
    return merge
        .named(model -> traced.get(model - 1).id())
        .sorted(Comparator.comparingDouble(Parentage::share).reversed())
        .toList();
  }

  /**
   * The nearest relative may well be a child. So of the relatives to which no other lies on the
   * way, this takes the stated base, or else the one on whose side most of the family lies.
   */
  private Optional<Parentage> nearest(Set<String> later) {
    List<Relative> open =
        relatives.stream().filter(relative -> !later.contains(relative.id())).toList();
    if (open.isEmpty()) {
      return Optional.empty();
    }
    Relative nearest = open.get(0);
    Relative chosen = nearest;
    if (nearest.kinship.verdict() == Verdict.RELATED && isWhole(nearest)) {
      List<Relative> placed = open.stream().filter(this::isWhole).toList();
      chosen =
          placed.stream()
              .filter(one -> placed.stream().noneMatch(other -> isOnTheWay(other, one)))
              .min(
                  Comparator.comparing((Relative one) -> !claimed.contains(one.id()))
                      .thenComparingLong(
                          one -> -placed.stream().filter(far -> isOnTheWay(one, far)).count()))
              .orElse(nearest);
    }
    String which =
        chosen.kinship.verdict() == Verdict.COPY
            ? "a copy"
            : chosen.equals(nearest)
                ? "the nearest relative"
                : "the nearest relative on the way to the rest of the family";
    String evidence =
        String.format(
            Locale.ROOT,
            "%s, with a score of %.3f; the weights do not tell which came first",
            which,
            chosen.kinship.score());
    return Optional.of(new Parentage(chosen.id(), 1, false, evidence));
  }

  /**
   * Whether distances to it are those of training alone: it lies in place, in floats, and is about
   * as near as any.
   */
  private boolean isWhole(Relative relative) {
    int model = traced.indexOf(relative) + 1;
    return model > 0
        && relative.kinship.coverage().query() > 0.9
        && differences
            .filter(d -> d.isPlaced(model) && !d.precision(model).quantised())
            .isPresent();
  }

  /**
   * Independent steps add their squares, so a model between two others accounts for a part of their
   * distance.
   */
  private boolean isOnTheWay(Relative between, Relative far) {
    if (between.equals(far)) {
      return false;
    }
    double[][] gram =
        differences.orElseThrow().meanFrom(0, traced.indexOf(between) + 1, traced.indexOf(far) + 1);
    return gram[0][0] < gram[1][1] && gram[0][1] >= 0.6 * gram[0][0];
  }
}

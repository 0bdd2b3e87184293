package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.align.LayerMatch;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Links the tensors of two models, by the surest means first. */
final class Linker {
  private static final Predicate<Trace> MATRIX = trace -> trace.hasFold() && !trace.isVector();
  private static final Predicate<Trace> LEARNED_MATRIX = MATRIX.and(Trace::isLearned);
  private static final Predicate<Trace> VECTOR = trace -> trace.hasFold() && trace.isVector();

  private final Inventory candidate;
  private final Books books;
  private final PlaceLinks places;
  private final JoinedLinks joins;
  private final AlignedLinks aligned;

  /**
   * Makes the links.
   *
   * @param matches what aligning the sampled layers showed
   */
  Linker(Inventory query, Inventory candidate, List<LayerMatch> matches) {
    this.candidate = candidate;
    Views views = new Views(Inventory.commonPeriod(List.of(query, candidate)));
    books = new Books(query.traces(), candidate.traces());
    places = new PlaceLinks(views);
    joins = new JoinedLinks(views);
    aligned = new AlignedLinks(query, candidate, matches, places);
    places.linkEqual(books);
    linkMatrices();
    linkVectors();
  }

  Books books() {
    return books;
  }

  PlaceLinks places() {
    return places;
  }

  private void linkMatrices() {
    List<Link> offers = new ArrayList<>(aligned.disguised());
    offer(MATRIX, places::offers).forEach(offers::add);
    // Layers of one model are a little alike, so weak links wait for the better explanations.
    books.addBest(offers.stream().filter(link -> link.sameness().allowsCopy()));
    books.addBest(offer(MATRIX, aligned::byExtremes));
    books.addBest(offers.stream().filter(link -> link.cosine() > 0.5));
    joins.link(books, LEARNED_MATRIX);
    books.addBest(
        Stream.concat(offer(LEARNED_MATRIX, places::resizedOffers), aligned.others().stream()));
    books.addBest(
        RotatedLinks.offers(
            books.freeQuery(LEARNED_MATRIX), candidate.matrices(), List.copyOf(books.links())));
    books.addBest(offers.stream());
  }

  private void linkVectors() {
    List<Link> offers = offer(VECTOR, places::offers).toList();
    books.addBest(offers.stream().filter(link -> link.sameness().allowsCopy()));
    books.addBest(offer(VECTOR, aligned::byExtremes));
    if (books.links().stream().anyMatch(link -> link.undone().contains(Change.REGROUPED))
        || hasSlices()) {
      joins.link(books, VECTOR);
    }
    Set<Long> moved =
        lengthsOf(
            books.links(), link -> !link.inPlace() && !link.undone().contains(Change.REGROUPED));
    books.addBest(offers.stream().filter(link -> !moved.contains(link.query().get(0).size())));
  }

  /** Whether some vector was taken out of a tensor with a head axis. */
  private boolean hasSlices() {
    Predicate<Trace> slice = VECTOR.and(trace -> trace.name().endsWith("]"));
    return !books.freeQuery(slice).isEmpty() || !books.freeCandidate(slice).isEmpty();
  }

  /** The lengths of the sides of the matrices in some of the links. */
  static Set<Long> lengthsOf(List<Link> links, Predicate<Link> wanted) {
    return links.stream()
        .filter(wanted)
        .flatMap(link -> Stream.concat(link.query().stream(), link.candidate().stream()))
        .filter(trace -> !trace.isVector())
        .flatMap(trace -> Stream.of(trace.rows(), trace.columns()))
        .collect(Collectors.toSet());
  }

  private Stream<Link> offer(
      Predicate<Trace> wanted, BiFunction<List<Trace>, List<Trace>, Stream<Link>> source) {
    return source.apply(books.freeQuery(wanted), books.freeCandidate(wanted));
  }
}

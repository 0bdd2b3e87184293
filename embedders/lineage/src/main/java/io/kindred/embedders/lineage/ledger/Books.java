package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The links made so far between two models, and the tensors that are still free. */
final class Books {
  private final List<Trace> query;
  private final List<Trace> candidate;
  private final List<Link> links = new ArrayList<>();

  // A model may be compared with itself, so each side has its own books.
  private final IdentityHashMap<Trace, Link> ofQuery = new IdentityHashMap<>();
  private final IdentityHashMap<Trace, Link> ofCandidate = new IdentityHashMap<>();

  Books(List<Trace> query, List<Trace> candidate) {
    this.query = query;
    this.candidate = candidate;
  }

  /**
   * Links the matrices that need no aligning: equal ones, wanted pairs in place, and fused ones.
   */
  static Books inPlace(
      List<Trace> query, List<Trace> candidate, Views views, Predicate<Link> wanted) {
    Books books = new Books(query, candidate);
    PlaceLinks places = new PlaceLinks(views);
    places.linkEqual(books);
    books.addBest(
        places
            .offers(books.freeQuery(any -> true), books.freeCandidate(any -> true))
            .filter(wanted));
    new JoinedLinks(views).link(books, any -> true);
    return books;
  }

  /** Makes the link, unless one of its tensors is taken. */
  boolean add(Link link) {
    if (link.query().stream().anyMatch(ofQuery::containsKey)
        || link.candidate().stream().anyMatch(ofCandidate::containsKey)) {
      return false;
    }
    link.query().forEach(trace -> ofQuery.put(trace, link));
    link.candidate().forEach(trace -> ofCandidate.put(trace, link));
    return links.add(link);
  }

  /** Makes as many as it can, the best first. */
  void addBest(Stream<Link> offers) {
    offers.sorted(Link.BEST_FIRST).forEachOrdered(this::add);
  }

  List<Link> links() {
    return links;
  }

  List<Trace> freeQuery(Predicate<Trace> wanted) {
    return query.stream().filter(wanted).filter(trace -> !ofQuery.containsKey(trace)).toList();
  }

  List<Trace> freeCandidate(Predicate<Trace> wanted) {
    return candidate.stream().filter(wanted).filter(t -> !ofCandidate.containsKey(t)).toList();
  }
}

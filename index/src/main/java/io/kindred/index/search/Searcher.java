package io.kindred.index.search;

import io.kindred.index.Edit;
import io.kindred.index.Hit;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.Relation;
import io.kindred.index.SearchResult;
import io.kindred.index.match.EditScript;
import io.kindred.index.store.Details;
import io.kindred.index.store.ItemReader;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Runs a search in its mode, and dresses the hits for the user. */
public final class Searcher {
  private record DressedHit(
      String id,
      double distance,
      boolean verified,
      List<Integer> mapping,
      List<Edit> edits,
      Optional<Relation> relation,
      Optional<String> smiles,
      Metadata metadata)
      implements Hit {}

  private record Result(
      Mode mode,
      List<Hit> hits,
      long total,
      boolean totalIsExact,
      boolean complete,
      List<String> undecided,
      Optional<String> cursor,
      long candidates,
      long verified,
      List<String> warnings,
      Duration took)
      implements SearchResult {}

  private final Search search;
  private final ItemReaders readers = new ItemReaders();

  private Searcher(Search search) {
    this.search = search;
  }

  /** Answers a search that began at the given {@link System#nanoTime}. */
  public static SearchResult search(Search search, long start) throws IOException {
    if (search.ranksByEncoder()) {
      new RankedSearch(search).run();
    } else if (search.mode == Mode.LINEAGE) {
      new LineageSearch(search).run();
    } else if (search.mode == Mode.EDIT) {
      new EditDistanceSearch(search).run();
    } else {
      new ContainmentSearch(search).run();
    }
    List<Found> found = search.top.toList();
    List<Hit> hits = new Searcher(search).hits(found);
    // A ranking has as many hits as were asked for, however many it came across.
    boolean definite = search.hasDefiniteHits();
    boolean sawAll = definite ? search.top.sawAll() : hits.size() < search.options.limit();
    return new Result(
        search.mode,
        hits,
        search.after.given() + (definite ? search.top.total() : hits.size()),
        sawAll && search.isComplete(),
        search.isComplete(),
        search.undecided(),
        search.cursorAfter(found),
        search.candidates.get(),
        search.verified.get(),
        List.copyOf(search.warnings),
        Duration.ofNanos(System.nanoTime() - start));
  }

  private List<Hit> hits(List<Found> found) throws IOException {
    SearchOptions.Sort sort = search.options.sort();
    List<Hit> hits = new ArrayList<>();
    for (Found hit : sort == null || search.sortsAll() ? found : sorted(found, sort)) {
      hits.add(dress(hit));
    }
    return Collections.unmodifiableList(hits);
  }

  private List<Found> sorted(List<Found> found, SearchOptions.Sort sort) throws IOException {
    Map<Position, Found> sorted = new TreeMap<>(Position.order(sort));
    for (Found hit : found) {
      Object value = Position.valueOf(items(hit).details(hit.doc()).merged(), sort);
      sorted.put(new Position(value, hit.rank(), hit.id()), hit);
    }
    return List.copyOf(sorted.values());
  }

  private Hit dress(Found hit) throws IOException {
    Details details = items(hit).details(hit.doc());
    Found.Evidence evidence = hit.evidence();
    int[] mapping = evidence.mapping();
    List<Edit> edits =
        search.mode == Mode.EDIT && mapping != null
            ? EditScript.of(
                search.graph(), items(hit).graph(hit.doc()), mapping, search.options.editCosts())
            : List.of();
    boolean hasSmiles =
        search.snapshot.manifest().kind() == Kind.GRAPHS && !details.origin().isEmpty();
    return new DressedHit(
        hit.id().utf8ToString(),
        evidence.distance(),
        evidence.verified(),
        mapping == null ? List.of() : Arrays.stream(mapping).boxed().toList(),
        edits,
        Optional.ofNullable(evidence.relation()),
        hasSmiles ? Optional.of(details.origin()) : Optional.empty(),
        details.merged());
  }

  private ItemReader items(Found hit) {
    return readers.of(hit.segment());
  }
}

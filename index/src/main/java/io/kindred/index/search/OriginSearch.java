package io.kindred.index.search;

import io.kindred.embedders.lineage.EarlierSketch;
import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.embedders.lineage.ledger.AdapterFit;
import io.kindred.embedders.lineage.ledger.Ledger;
import io.kindred.embedders.lineage.origin.AdapterOrigins;
import io.kindred.embedders.lineage.origin.Ancestry;
import io.kindred.embedders.lineage.origin.NamedSketch;
import io.kindred.embedders.lineage.origin.Origins;
import io.kindred.embedders.lineage.origin.Parentage;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.index.Hit;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.Origin;
import io.kindred.index.Relation;
import io.kindred.index.SearchResult;
import io.kindred.index.concurrent.Deadline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Finds a model's parents: a search by lineage, whose hits are then weighed against each other. */
public final class OriginSearch {
  /** The relatives that are weighed. */
  public static final int RELATIVES = 32;

  /** Adapters share no buckets with full models, so up to this many items are read to find them. */
  private static final int MOST_READ = 10_000;

  private static final int MOST_FITTING = 64;

  record Answer(
      List<Relative> parents,
      List<Relative> descendants,
      List<String> identical,
      List<String> fits,
      List<Claim> statedBases,
      boolean complete,
      List<String> warnings)
      implements Origin {}

  private record Kin(String id, double share, boolean directed, String evidence)
      implements Origin.Relative {}

  private final CollectionView view;
  private final Deadline deadline;
  private final ModelSketch query;
  private final Optional<String> ownId;
  private final List<String> warnings = new ArrayList<>();
  private boolean complete = true;

  private OriginSearch(
      CollectionView view, ModelSketch query, Optional<String> ownId, Deadline deadline) {
    this.view = view;
    this.query = query;
    this.ownId = ownId;
    this.deadline = deadline;
  }

  /**
   * Answers.
   *
   * @param ownId the query's id, if it is an item
   * @param options those of the search for its relatives
   */
  public static Origin run(
      CollectionView view, ResolvedQuery subject, Optional<String> ownId, SearchOptions options)
      throws IOException {
    if (!(subject instanceof ResolvedQuery.OfModel model)) {
      throw new InvalidRequestException(
          "the collection holds models, so the query must be a checkpoint or an id");
    }
    ModelSketch sketch = model.sketch().get();
    Optional<EarlierSketch> earlier = model.earlier().get();
    Deadline deadline = options.deadline();
    SearchPlan plan =
        new SearchPlan(
            view.manifest(),
            new ResolvedQuery.OfModel(
                () -> sketch, () -> earlier, model.encoding(), model.family()),
            options);
    SearchResult found = view.search(plan, deadline).toResult(plan, System.nanoTime());
    return new OriginSearch(view, sketch, ownId, deadline).answer(found, earlier);
  }

  private Origin answer(SearchResult found, Optional<EarlierSketch> earlier) throws IOException {
    complete = found.complete();
    found.warnings().stream()
        .filter(warning -> !warning.equals(LineageSearch.ADAPTER))
        .forEach(warnings::add);
    List<ClaimedBase> stated = ClaimedBase.allOf(query, ownId, view);
    List<Origins.Relative> kin = relatives(found, earlier);
    Ancestry ancestry =
        Origins.of(
            query,
            kin,
            stated.stream().flatMap(claim -> claim.id().stream()).collect(Collectors.toSet()));
    List<Parentage> parents = ancestry.parents();
    List<Parentage> descendants = new ArrayList<>(ancestry.descendants());
    List<NamedSketch> fitting = List.of();
    Inventory own = query.inventory().orElse(null);
    if (own != null && own.isAdapter()) {
      fitting = read(model -> !model.isAdapter() && AdapterFit.of(own, model).fits());
      Ancestry merges =
          AdapterOrigins.ofAdapter(own, fitting.stream().limit(MOST_FITTING).toList());
      parents = merges.parents().isEmpty() ? parents : merges.parents();
      descendants.addAll(merges.descendants());
    } else if (own != null && parents.stream().noneMatch(p -> p.directed() && isProven(p, kin))) {
      List<Parentage> withAdapters = withAdapters(own, kin);
      parents = withAdapters.isEmpty() ? parents : withAdapters;
    }
    if (!complete) {
      warnings.add("time ran out, so a parent may have been missed");
    }
    return new Answer(
        relatives(parents),
        relatives(descendants),
        ancestry.identical(),
        fitting.stream().map(NamedSketch::id).toList(),
        stated.stream().map(claim -> claim.check(query)).toList(),
        complete,
        List.copyOf(warnings));
  }

  /** A base that quantisation makes look like the source may yet have had an adapter added. */
  private static boolean isProven(Parentage parent, List<Origins.Relative> kin) {
    return kin.stream()
        .noneMatch(r -> r.member().id().equals(parent.id()) && r.kinship().isDoubtfulCopy());
  }

  private List<Origins.Relative> relatives(SearchResult found, Optional<EarlierSketch> earlier)
      throws IOException {
    List<Origins.Relative> kin = new ArrayList<>();
    for (Hit hit : found.hits()) {
      if (!ownId.equals(Optional.of(hit.id())) && !isLate()) {
        ModelSketch sketch = sketch(hit.id(), view);
        Kinship kinship = LineageSearch.compare(query, earlier, sketch);
        boolean outdone =
            kinship.isDoubtfulCopy()
                && hit.relation().orElseThrow().verdict() == Relation.Verdict.RELATED;
        kin.add(
            new Origins.Relative(
                new NamedSketch(hit.id(), sketch), outdone ? kinship.outdone() : kinship));
      }
    }
    return kin;
  }

  /** Reads the collection for adapters only if some relative differs in its matrices alone. */
  private List<Parentage> withAdapters(Inventory own, List<Origins.Relative> kin)
      throws IOException {
    List<NamedSketch> bases =
        kin.stream()
            .filter(
                relative -> relative.kinship().ledger().filter(Ledger::keepsVectors).isPresent())
            .filter(relative -> relative.kinship().verdict() != Verdict.IDENTICAL)
            .map(Origins.Relative::member)
            .toList();
    return bases.isEmpty()
        ? List.of()
        : AdapterOrigins.ofMerged(
            own, bases, read(model -> model.isAdapter() && AdapterFit.of(model, own).fits()));
  }

  private List<NamedSketch> read(Predicate<Inventory> wanted) throws IOException {
    List<NamedSketch> members = new ArrayList<>();
    List<String> ids = view.sample(MOST_READ);
    int earlier = 0;
    for (int i = 0; i < ids.size() && members.size() < MOST_FITTING && !isLate(); i++) {
      ModelSketch sketch = sketch(ids.get(i), view);
      earlier += sketch.inventory().isEmpty() ? 1 : 0;
      if (sketch.inventory().filter(wanted).isPresent()) {
        members.add(new NamedSketch(ids.get(i), sketch));
      }
    }
    if (ids.size() == MOST_READ || members.size() == MOST_FITTING) {
      warnings.add(
          "adapters are tried on up to %,d items, and up to %d that fit are kept"
              .formatted(MOST_READ, MOST_FITTING));
    }
    if (earlier > 0 && warnings.stream().noneMatch(LineageSearch.EARLIER::equals)) {
      warnings.add(LineageSearch.EARLIER);
    }
    return members;
  }

  private boolean isLate() {
    complete &= !deadline.hasPassed();
    return deadline.hasPassed();
  }

  static ModelSketch sketch(String id, CollectionView view) throws IOException {
    return ModelSketch.fromBytes(
        view.item(id).orElseThrow(() -> new NoSuchItemException(id)).payload());
  }

  private static List<Origin.Relative> relatives(List<Parentage> descents) {
    return descents.stream()
        .<Origin.Relative>map(d -> new Kin(d.id(), d.share(), d.directed(), d.evidence()))
        .toList();
  }
}

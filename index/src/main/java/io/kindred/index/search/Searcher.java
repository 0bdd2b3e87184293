package io.kindred.index.search;

import io.kindred.index.Edit;
import io.kindred.index.Hit;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.Relation;
import io.kindred.index.match.EditScript;
import io.kindred.index.molecule.StoredSmiles;
import io.kindred.index.store.Details;
import io.kindred.index.store.ItemReader;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Runs a search in its mode, and dresses the hits for the user. */
final class Searcher {
  record DressedHit(
      String id,
      double distance,
      OptionalDouble score,
      boolean verified,
      List<Integer> mapping,
      MatchCounts.Found matches,
      List<String> names,
      List<List<String>> mappingNames,
      List<Edit> edits,
      Optional<Relation> relation,
      Optional<String> smiles,
      Metadata metadata)
      implements Hit {
    DressedHit with(Metadata shown) {
      return new DressedHit(
          id,
          distance,
          score,
          verified,
          mapping,
          matches,
          names,
          mappingNames,
          edits,
          relation,
          smiles,
          shown);
    }

    @Override
    public OptionalLong matchCount() {
      return matches.count();
    }

    @Override
    public boolean matchCountIsExact() {
      return matches.exact();
    }

    @Override
    public List<List<Integer>> mappings() {
      return matches.mappings();
    }
  }

  private final SearchContext search;
  private final ItemReaders readers = new ItemReaders();

  private Searcher(SearchContext search) {
    this.search = search;
  }

  static Findings search(SearchContext search) throws IOException {
    if (search.question.comparesFingerprints()) {
      new FamilySearch(search).run();
    } else if (search.question.ranksByEncoder()) {
      new RankedSearch(search).run();
    } else if (search.mode == Mode.LINEAGE) {
      new LineageSearch(search).run();
    } else if (search.mode == Mode.TANIMOTO) {
      new TanimotoSearch(search).run();
    } else if (search.mode == Mode.EDIT && search.options.approximate()) {
      new ApproximateEditSearch(search).run();
    } else if (search.options.approximate()) {
      new ContainmentSearch(search).run();
      new NearMisses(search).run();
    } else if (search.mode == Mode.EDIT) {
      new EditDistanceSearch(search).run();
    } else {
      new ContainmentSearch(search).run();
    }
    Searcher searcher = new Searcher(search);
    List<Findings.Placed> page = new ArrayList<>();
    List<ScoredDoc> hits = search.top.toList();
    List<MatchCounts.Found> matches = MatchCounts.of(search, hits);
    for (ScoredDoc hit : hits) {
      page.add(new Findings.Placed(hit.position(), searcher.dress(hit, matches.get(page.size()))));
    }
    return search.findings(page);
  }

  private Hit dress(ScoredDoc hit, MatchCounts.Found matches) throws IOException {
    Details details = items(hit).details(hit.doc());
    ScoredDoc.Evidence evidence = hit.evidence();
    int[] mapping = evidence.mapping();
    List<Edit> edits =
        search.mode == Mode.EDIT && mapping != null
            ? EditScript.of(
                search.graph(), items(hit).graph(hit.doc()), mapping, search.options.editCosts())
            : List.of();
    Optional<String> smiles =
        search.snapshot.manifest().kind() == Kind.GRAPHS
            ? StoredSmiles.of(details.origin(), () -> items(hit).graph(hit.doc()))
            : Optional.empty();
    List<Integer> images = mapping == null ? List.of() : Arrays.stream(mapping).boxed().toList();
    // A SMILES names no atoms, so a molecule that came as one need not be looked at.
    List<String> names =
        images.isEmpty() || !details.origin().isEmpty()
            ? List.of()
            : items(hit).packed(hit.doc()).nodeNames();
    return new DressedHit(
        hit.id().utf8ToString(),
        evidence.distance(),
        evidence.score(),
        evidence.verified(),
        images,
        matches,
        EditScript.names(names, images),
        names.isEmpty()
            ? List.of()
            : matches.mappings().stream().map(nodes -> EditScript.names(names, nodes)).toList(),
        edits,
        Optional.ofNullable(evidence.relation()),
        smiles,
        search.values.metadata(details, items(hit), hit.doc()));
  }

  private ItemReader items(ScoredDoc hit) {
    return readers.of(hit.segment());
  }
}

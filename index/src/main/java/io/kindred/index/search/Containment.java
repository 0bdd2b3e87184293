package io.kindred.index.search;

import io.kindred.index.Ignore;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.match.AnyMatcher;
import io.kindred.index.match.ContainsMatcher;
import io.kindred.index.match.CountingMatcher;
import io.kindred.index.match.InchiKeyMatcher;
import io.kindred.index.match.InsideMatcher;
import io.kindred.index.match.MatchRules;
import io.kindred.index.match.Matcher;
import io.kindred.index.match.Parents;
import io.kindred.index.match.PatternMatcher;
import io.kindred.index.match.SameMatcher;
import io.kindred.index.match.VoidStereo;
import io.kindred.index.store.Fields;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.chem.InchiKeys;
import io.kindred.storage.graph.chem.Tautomers;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.HydrogenChoices;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.lucene.search.DocIdSetIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * How the modes {@code contains}, {@code inside} and {@code same} screen and verify for one query.
 *
 * @param nodes the query's, if it is a graph
 * @param fewest the least nodes of a hit
 * @param most the most nodes of a hit
 */
record Containment(int nodes, int fewest, int most, Screen screen, Supplier<Matcher> matchers) {
  private static final int NO_NODES = -1;
  private static final int KEYS_IN_A_MOMENT = 2000;
  private static final int UNLIMITED = Integer.MAX_VALUE - 1;

  static Containment of(SearchContext search) {
    Containment shortcuts =
        switch (search.mode) {
          case INSIDE -> inside(search);
          case SAME ->
              search.subject instanceof ResolvedQuery.OfInchiKey given
                  ? ofKey(search, given.key())
                  : same(search.graph(), search.options.rules());
          default -> contains(search);
        };
    return search.options.exhaustive()
        ? new Containment(shortcuts.nodes, 0, UNLIMITED, Screen.NONE, shortcuts.matchers)
        : shortcuts;
  }

  private static Containment inside(SearchContext search) {
    Graph query = search.graph();
    MatchRules rules = search.options.rules();
    // Stored terms have charges and isotopes in them.
    Screen screen = rules.ignored().isEmpty() ? new InsideScreen(query) : Screen.NONE;
    Supplier<Matcher> matchers = () -> new InsideMatcher(query, search.options.induced(), rules);
    return new Containment(query.nodeCount(), 0, query.nodeCount(), screen, matchers);
  }

  private static Containment same(Graph query, MatchRules rules) {
    int key = Parents.key(new PackedGraph().load(GraphCodec.encode(query), 0));
    int nodes = query.nodeCount();
    boolean anySize = rules.ignores(Ignore.SALT);
    return new Containment(
        nodes,
        anySize ? 0 : nodes,
        anySize ? UNLIMITED : nodes,
        withTerm(Fields.PARENT, key),
        () -> new SameMatcher(query, rules));
  }

  private static Containment ofKey(SearchContext search, String key) {
    boolean indexed = search.snapshot.manifest().inchiKeys();
    if (!indexed && search.allowedCount() > KEYS_IN_A_MOMENT) {
      search.warnings.add(
          "each molecule's InChIKey was worked out for this search; to look keys up at once, run:"
              + " kindred index DIR --inchi-keys");
    }
    Screen screen = indexed ? withTerm(Fields.INCHI_KEY, InchiKeys.term(key)) : Screen.NONE;
    return new Containment(NO_NODES, 0, UNLIMITED, screen, () -> new InchiKeyMatcher(key));
  }

  private static Screen withTerm(String field, int term) {
    return (segment, from, to) -> {
      RoaringBitmap docs = new RoaringBitmap();
      DocIdSetIterator keyed = segment.terms(field).stream(term);
      for (int doc = keyed.advance(from); doc < to; doc = keyed.nextDoc()) {
        docs.add(doc);
      }
      return docs;
    };
  }

  /** The distance of a hit with so many nodes. */
  int extraNodes(int hitNodes) {
    return nodes == NO_NODES ? 0 : Math.abs(hitNodes - nodes);
  }

  private static Containment contains(SearchContext search) {
    MatchRules rules = search.options.rules();
    if (search.subject instanceof ResolvedQuery.OfPattern smarts) {
      refuseTautomers(rules);
      return ofPatterns(search, List.of(smarts.pattern()));
    }
    Graph query = search.graph();
    if (!Molecules.isMolecule(query) || query.isDirected()) {
      return ofGraph(search, query);
    }
    if (Molecules.pattern(query).filter(pattern -> !pattern.isPlain(query)).isPresent()) {
      refuseTautomers(rules);
      return ofPatterns(search, List.of(QueryPattern.of(query)));
    }
    if (rules.equals(MatchRules.USUAL) && !hasHeavyHydrogens(query)) {
      return ofGraph(search, query);
    }
    Graph stated = rules.stereo() ? VoidStereo.removed(query) : query;
    List<Graph> forms = rules.ignores(Ignore.TAUTOMER) ? Tautomers.of(stated) : List.of(stated);
    if (forms.size() == Tautomers.MOST) {
      search.warnings.add(
          "only the first " + Tautomers.MOST + " tautomers of the query were tried");
      search.markIncomplete();
    }
    return ofPatterns(search, forms.stream().map(QueryPattern::of).toList());
  }

  private static boolean hasHeavyHydrogens(Graph query) {
    for (int node = 0; node < query.nodeCount(); node++) {
      Atom atom = Molecules.atom(query, node);
      if (atom.detail().deuterium() + atom.detail().tritium() > 0
          || (atom.isotope() > 1 && query.nodeLabel(node).equals("H"))) {
        return true;
      }
    }
    return false;
  }

  private static void refuseTautomers(MatchRules rules) {
    if (rules.ignores(Ignore.TAUTOMER)) {
      throw new InvalidRequestException(
          "tautomers need a plain molecule as the query, without SMARTS or query features");
    }
  }

  private static Containment ofGraph(SearchContext search, Graph query) {
    return new Containment(
        query.nodeCount(),
        query.nodeCount(),
        UNLIMITED,
        MonotoneScreen.after(new ContainsScreen(query), search.snapshot, query),
        () -> new ContainsMatcher(query, search.options.induced()));
  }

  /** For patterns with the same atoms, of which any may match. */
  private static Containment ofPatterns(SearchContext search, List<QueryPattern> patterns) {
    MatchRules rules = search.options.rules();
    List<HydrogenChoices.Choice> forms =
        patterns.stream().map(rules::strip).map(HydrogenChoices::of).flatMap(List::stream).toList();
    QueryPattern first = forms.get(0).pattern();
    if (search.snapshot.manifest().format() < 2
        && (first.reads(Fact.DEUTERIUM) || first.reads(Fact.TRITIUM))) {
      search.snapshot.manifest().requireFormat(2, "a search for deuterium or tritium");
    }
    List<Screen> screens = forms.stream().<Screen>map(f -> new PatternScreen(f.pattern())).toList();
    Screen any =
        (segment, from, to) -> {
          RoaringBitmap docs = new RoaringBitmap();
          for (Screen screen : screens) {
            docs.or(screen.candidates(segment, from, to));
          }
          return docs;
        };
    Function<QueryPattern, CountingMatcher> matcher =
        pattern -> new PatternMatcher(pattern, search.options.induced(), rules.stereo());
    return new Containment(
        first.atoms().size(),
        forms.stream().mapToInt(form -> form.pattern().atoms().size()).min().orElseThrow(),
        UNLIMITED,
        any,
        forms.size() == 1 ? () -> matcher.apply(first) : () -> new AnyMatcher(forms, matcher));
  }
}

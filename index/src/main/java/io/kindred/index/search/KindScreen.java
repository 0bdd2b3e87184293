package io.kindred.index.search;

import io.kindred.index.molecule.MoleculeFacts;
import io.kindred.index.screen.KindTerms;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import io.kindred.index.store.Vocabulary;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Bounds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.QueryPattern;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.FastAggregation;
import org.roaringbitmap.RoaringBitmap;

/**
 * Screens one segment's molecules by their {@link KindTerms}. Each atom and bond of a pattern needs
 * one of the kinds that it admits. And where nearly all of those have one label, a molecule either
 * has one of the few others, or contains the pattern with that label filled in: {@code c1ccccc1}
 * allows single bonds, but few molecules have one in a ring between aromatic atoms. Not
 * thread-safe.
 */
final class KindScreen {
  /** The share of the segment that the exceptions to filled-in labels may reach. */
  private static final double MOST_EXCEPTIONS = 0.4;

  /** A molecule has several kinds that a common atom admits, and then nearly all have one. */
  private static final double UNSELECTIVE = 2;

  /** Some of the segment's kinds, by their places in its vocabulary, and their summed frequency. */
  private record Kinds(BitSet places, long frequency) {}

  /** The commonest label of an atom, or of a bond after all atoms, and the kinds with another. */
  private record Guess(int item, String label, Kinds exceptions) {}

  private final Segment segment;
  private final TermReader terms;
  private final Vocabulary vocabulary;
  private final List<Kinds> required;
  private final BitSet exceptions = new BitSet();
  private final @Nullable ContainsScreen filledIn;

  KindScreen(Segment segment, QueryPattern pattern, Graph definite) throws IOException {
    this.segment = segment;
    terms = segment.terms(Fields.KINDS);
    vocabulary = segment.kinds();
    MoleculeFacts shape =
        new MoleculeFacts().load(new PackedGraph().load(GraphCodec.encode(definite), 0));
    Map<Condition, Kinds> known = new HashMap<>();
    List<Kinds> admitted = new ArrayList<>();
    for (int node = 0; node < definite.nodeCount(); node++) {
      Condition implied =
          Fact.DEGREE
              .atLeast(shape.value(Fact.DEGREE, node))
              .and(Fact.RING_BONDS.atLeast(shape.value(Fact.RING_BONDS, node)));
      int ring = shape.value(Fact.SMALLEST_RING, node);
      implied =
          ring == 0 ? implied : implied.and(new Condition.Within(Fact.SMALLEST_RING, 0, ring));
      admitted.add(
          known.computeIfAbsent(implied.and(pattern.atoms().get(node).condition()), this::atoms));
    }
    List<BitSet> types = admitted.stream().map(this::types).toList();
    for (QueryPattern.Bond bond : pattern.bonds()) {
      int kind = shape.kind(shape.graph().seekArc(bond.begin(), bond.end()));
      int kinds = bond.kinds() & ((kind & BondKinds.RING) != 0 ? BondKinds.RING : BondKinds.ANY);
      admitted.add(bonds(types.get(bond.begin()), types.get(bond.end()), kinds));
    }
    required =
        admitted.stream()
            .distinct()
            .filter(kinds -> kinds.frequency < UNSELECTIVE * segment.maxDoc())
            .sorted(Comparator.comparingLong(Kinds::frequency))
            .toList();
    filledIn = fillIn(pattern, definite, admitted);
  }

  private Kinds select(IntPredicate wanted) {
    BitSet places = new BitSet();
    for (int place = 0; place < vocabulary.terms().length; place++) {
      if (wanted.test(vocabulary.terms()[place])) {
        places.set(place);
      }
    }
    return kinds(places);
  }

  private Kinds kinds(BitSet places) {
    long frequency = 0;
    for (int place = places.nextSetBit(0); place >= 0; place = places.nextSetBit(place + 1)) {
      frequency += vocabulary.frequencies()[place];
    }
    return new Kinds(places, frequency);
  }

  private Kinds atoms(Condition condition) {
    Bounds ofType = new Bounds();
    Bounds ofKind = new Bounds();
    Boolean[] possible = new Boolean[KindTerms.TYPES];
    return select(
        term -> {
          int type = KindTerms.type(term);
          if (possible[type] == null) {
            possible[type] = condition.mayHold(KindTerms.describeType(type, ofType));
          }
          return KindTerms.isAtom(term)
              && possible[type]
              && condition.mayHold(KindTerms.describe(term, ofKind));
        });
  }

  private BitSet types(Kinds atoms) {
    BitSet types = new BitSet();
    atoms.places.stream().forEach(place -> types.set(KindTerms.type(vocabulary.terms()[place])));
    return types;
  }

  private Kinds bonds(BitSet begins, BitSet ends, int kinds) {
    return select(
        term -> {
          int one = KindTerms.type(term);
          int other = KindTerms.otherType(term);
          return KindTerms.isBond(term)
              && (KindTerms.kind(term) & kinds) != 0
              && ((begins.get(one) && ends.get(other)) || (begins.get(other) && ends.get(one)));
        });
  }

  /** The screen for the definite part with the guesses that have few exceptions, if any has. */
  private @Nullable ContainsScreen fillIn(
      QueryPattern pattern, Graph definite, List<Kinds> admitted) {
    int nodes = definite.nodeCount();
    if (pattern.bonds().size() < 2 || pattern.bonds().size() != definite.edgeCount()) {
      return null;
    }
    String[] labels = new String[admitted.size()];
    Arrays.setAll(labels, i -> i < nodes ? definite.nodeLabel(i) : definite.edgeLabel(i - nodes));
    List<Guess> guesses =
        IntStream.range(0, labels.length)
            .filter(item -> labels[item].isEmpty())
            .mapToObj(item -> guess(item, admitted.get(item)))
            .sorted(Comparator.comparingLong(guess -> guess.exceptions.frequency))
            .toList();
    boolean guessed = false;
    for (Guess guess : guesses) {
      BitSet more = (BitSet) exceptions.clone();
      more.or(guess.exceptions.places);
      if (!guess.label.isEmpty() && kinds(more).frequency <= MOST_EXCEPTIONS * segment.maxDoc()) {
        exceptions.or(more);
        labels[guess.item] = guess.label;
        guessed = true;
      }
    }
    Graph.Builder graph = Graph.undirected();
    Arrays.stream(labels, 0, nodes).forEach(graph::addNode);
    for (int edge = 0; edge < definite.edgeCount(); edge++) {
      graph.addEdge(definite.source(edge), definite.target(edge), labels[nodes + edge]);
    }
    return guessed ? new ContainsScreen(graph.build()) : null;
  }

  private Guess guess(int item, Kinds admitted) {
    Map<String, Integer> frequencies = new TreeMap<>(Map.of("", 0));
    admitted.places.stream()
        .forEach(
            place -> frequencies.merge(label(place), vocabulary.frequencies()[place], Math::max));
    String label = Collections.max(frequencies.entrySet(), Map.Entry.comparingByValue()).getKey();
    BitSet others = new BitSet();
    admitted.places.stream().filter(place -> !label(place).equals(label)).forEach(others::set);
    return new Guess(item, label, kinds(others));
  }

  private String label(int place) {
    int term = vocabulary.terms()[place];
    return KindTerms.isAtom(term)
        ? CommonLabels.symbol(KindTerms.type(term) / 2)
        : BondKinds.label(KindTerms.kind(term));
  }

  /** Narrows docs of one block until few are left. Those without such terms all stay. */
  RoaringBitmap within(RoaringBitmap given, int few) throws IOException {
    int block = given.first() / TermReader.BLOCK_DOCS;
    RoaringBitmap listed = terms.docs(KindTerms.LISTED, block);
    RoaringBitmap docs = RoaringBitmap.and(given, listed);
    if (filledIn != null) {
      RoaringBitmap usual = filledIn.within(segment, docs);
      docs.and(union(exceptions, block));
      docs.or(usual);
    }
    for (Kinds kinds : required) {
      // A union costs about as much for each kind as verifying a few candidates.
      if (docs.getCardinality() > Math.max(few, 4 * kinds.places.cardinality())) {
        docs.and(union(kinds.places, block));
      }
    }
    docs.or(RoaringBitmap.andNot(given, listed));
    return docs;
  }

  private RoaringBitmap union(BitSet places, int block) throws IOException {
    List<RoaringBitmap> postings = new ArrayList<>();
    for (int place = places.nextSetBit(0); place >= 0; place = places.nextSetBit(place + 1)) {
      postings.add(terms.docs(vocabulary.terms()[place], block));
    }
    return FastAggregation.or(postings.iterator());
  }
}

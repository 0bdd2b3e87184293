package io.kindred.index.match;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.molecule.MoleculeFacts;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.SmallMolecule;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Bounds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Accepts the graphs that contain a {@link QueryPattern}. Its definite part is searched for as any
 * graph is, and its conditions are tested as each atom is placed. Most patterns and molecules allow
 * the quicker {@link SmallMoleculeSearch}.
 */
public final class PatternMatcher implements CountingMatcher {
  /** The steps that starting a recursive pattern counts for. */
  private static final int RECURSION_STEPS = 4;

  /** Elements, whether aromatic, and about how many of a thousand atoms are such. */
  private static final int[][] USUAL_ATOMS = {
    {6, 1, 400},
    {6, 0, 330},
    {8, 0, 120},
    {7, 0, 60},
    {7, 1, 35},
    {9, 0, 15},
    {16, 0, 12},
    {17, 0, 12},
    {16, 1, 5},
    {8, 1, 4},
    {35, 0, 3},
    {15, 0, 2}
  };

  private final boolean stereo;
  private final PackedGraph host = new PackedGraph();
  private final MoleculeFacts facts = new MoleculeFacts();
  private final SmallMolecule small = new SmallMolecule();
  private final AtomSet.Pool sets = new AtomSet.Pool(small, this::costlyTest);
  private final Map<QueryPattern, Search> parts = new HashMap<>();
  private final Search whole;
  private byte[] stored = {};
  private int offset;
  private boolean isSmall;
  private boolean isUnpacked;
  private Effort effort = new Effort(Deadline.NONE);
  private Decision doubt = Decision.NO;

  /**
   * For a pattern whose {@link HydrogenChoices} are made.
   *
   * @param stereo whether the stereo that it states must hold
   */
  public PatternMatcher(QueryPattern pattern, boolean induced, boolean stereo) {
    this.stereo = stereo;
    whole = new Search(pattern, induced, false);
  }

  @Override
  public Decision test(byte[] stored, int offset, Effort effort) {
    turnTo(stored, offset, effort);
    isSmall = whole.quick != null && small.load(stored, offset);
    Decision decision = whole.find(-1);
    // A recursive part that was left open may have tipped the answer either way.
    return doubt == Decision.NO ? decision : doubt;
  }

  @Override
  public Decision count(byte[] stored, int offset, Effort effort, Matches matches) {
    turnTo(stored, offset, effort);
    unpack();
    Supplier<Decision> count = () -> whole.search.count(whole.plan, host, effort, matches);
    Decision decision = whole.stereoCheck == null ? count.get() : whole.stereoCheck.count(count);
    if (doubt != Decision.NO) {
      matches.clear();
    }
    return doubt == Decision.NO ? decision : doubt;
  }

  @Override
  public int[] mapping() {
    return whole.decidedQuickly && whole.quick != null
        ? whole.quick.mapping()
        : whole.search.mapping(whole.plan);
  }

  private void turnTo(byte[] stored, int offset, Effort effort) {
    this.stored = stored;
    this.offset = offset;
    this.effort = effort;
    doubt = Decision.NO;
    isSmall = false;
    isUnpacked = false;
  }

  /** Unpacks the host, which a small molecule seldom needs. */
  private MoleculeFacts unpack() {
    if (!isUnpacked) {
      facts.load(host.load(stored, offset).dropDirection());
      isUnpacked = true;
    }
    return facts;
  }

  private IntPredicate costlyTest(Condition condition) {
    if (condition instanceof Condition.Within test) {
      return node -> test.admits(unpack().value(test.fact(), node));
    }
    return part(((Condition.Starts) condition).pattern())::startsAt;
  }

  private Search part(QueryPattern pattern) {
    Search part = parts.get(pattern);
    if (part == null) {
      part = new Search(pattern, false, true);
      parts.put(pattern, part);
    }
    return part;
  }

  /** Rare atoms go first. A condition that its element leaves open is taken to fail mostly. */
  private static int frequency(Condition condition) {
    int frequency = 1;
    Bounds atom = new Bounds();
    for (int[] usual : USUAL_ATOMS) {
      atom.set(Fact.ELEMENT, usual[0]).set(Fact.AROMATIC, usual[1]);
      frequency += usual[2] * (condition.mustHold(atom) ? 4 : condition.mayHold(atom) ? 1 : 0);
    }
    return frequency;
  }

  /** The search for the whole pattern, or for a recursive part as the test of an atom. */
  private final class Search extends AtomTest implements Demands {
    private final QueryPattern pattern;
    private final MatchPlan plan = new MatchPlan();
    private final SubgraphSearch search;
    private final @Nullable SmallMoleculeSearch quick;
    private final AtomTest[] tests;

    /** For each step, pairs of an earlier step and the kinds that the bond to it must have. */
    private final int[][] bonds;

    private final @Nullable StereoCheck stereoCheck;
    private final boolean grouped;
    private final BitSet unlike = new BitSet();
    private boolean decidedQuickly;

    Search(QueryPattern pattern, boolean induced, boolean rooted) {
      this.pattern = pattern;
      List<QueryPattern.Node> atoms = pattern.atoms();
      PackedGraph definite = new PackedGraph().load(GraphCodec.encode(pattern.definitePart()), 0);
      boolean oriented = stereo && definite.hasDetails();
      grouped = atoms.stream().anyMatch(atom -> atom.component() != 0);
      unlike.set(0, oriented || grouped ? atoms.size() : rooted ? 1 : 0);
      int[] frequencies = atoms.stream().mapToInt(atom -> frequency(atom.condition())).toArray();
      if (rooted) {
        frequencies[0] = 0;
      }
      plan.compile(definite, frequencies, this);
      search = new SubgraphSearch(induced);
      MoleculeFacts shape = new MoleculeFacts().load(definite);
      tests = new AtomTest[plan.size];
      Arrays.setAll(
          tests,
          step -> AtomTest.of(condition(plan.steps[step].node, shape), PatternMatcher.this::part));
      bonds = openBonds(shape);
      int[] allowed = atoms.stream().mapToInt(QueryPattern.Node::arrangements).toArray();
      stereoCheck = oriented ? StereoCheck.stated(allowed).prepare(definite, plan, host) : null;
      boolean usual = !induced && !oriented && !grouped && plan.components == 1;
      quick = usual ? new SmallMoleculeSearch(quickSteps(shape), small) : null;
    }

    private SmallMoleculeSearch.Step[] quickSteps(MoleculeFacts shape) {
      int[][] earlier = new int[plan.size][0];
      for (QueryPattern.Bond bond : pattern.bonds()) {
        int kinds = bond.kinds() & (isInRing(bond, shape) ? BondKinds.RING : BondKinds.ANY);
        addBond(earlier, bond, kinds);
      }
      var steps = new SmallMoleculeSearch.Step[plan.size];
      for (int i = 0; i < steps.length; i++) {
        MatchPlan.Step step = plan.steps[i];
        Condition own = condition(step.node, shape);
        AtomSet atoms = sets.of(step.degree > 1 ? own.and(Fact.DEGREE.atLeast(step.degree)) : own);
        steps[i] = new SmallMoleculeSearch.Step(step.node, atoms, earlier[i], step.twin);
      }
      return steps;
    }

    private static boolean isInRing(QueryPattern.Bond bond, MoleculeFacts shape) {
      return (shape.kind(shape.graph().seekArc(bond.begin(), bond.end())) & BondKinds.RING) != 0;
    }

    /** Adds the bond's earlier step and the kinds to the pairs of its later step. */
    private void addBond(int[][] pairs, QueryPattern.Bond bond, int kinds) {
      int first = plan.stepOf(bond.begin());
      int second = plan.stepOf(bond.end());
      int step = Math.max(first, second);
      int[] longer = Arrays.copyOf(pairs[step], pairs[step].length + 2);
      longer[longer.length - 2] = Math.min(first, second);
      longer[longer.length - 1] = kinds;
      pairs[step] = longer;
    }

    /** A ring of atoms that may be anything would be looked for along every chain. */
    private Condition condition(int node, MoleculeFacts shape) {
      Condition own = pattern.atoms().get(node).condition();
      int ringBonds = shape.value(Fact.RING_BONDS, node);
      boolean anywhere =
          shape.element(node) == 0 && own.mayHold(new Bounds().set(Fact.AROMATIC, 0));
      return anywhere && ringBonds > 0 ? own.and(Fact.RING_BONDS.atLeast(ringBonds)) : own;
    }

    /** The bonds whose label in the definite part does not say all. */
    private int[][] openBonds(MoleculeFacts definite) {
      int[][] open = new int[plan.size][0];
      for (QueryPattern.Bond bond : pattern.bonds()) {
        int arc = definite.graph().seekArc(bond.begin(), bond.end());
        int kinds = bond.kinds();
        if (isInRing(bond, definite)) {
          // Its image is in a ring anyway, which spares finding the host's.
          kinds = (kinds & BondKinds.RING) | (kinds >>> Byte.SIZE);
        }
        if (kinds != BondKinds.of(definite.graph().labelText(definite.graph().arcLabel(arc)))) {
          addBond(open, bond, kinds);
        }
      }
      return open;
    }

    Decision find(int root) {
      Decision quickly = isSmall && quick != null ? quick.find(root) : Decision.UNDECIDED;
      decidedQuickly = quickly != Decision.UNDECIDED;
      if (decidedQuickly) {
        return quickly;
      }
      unpack();
      return stereoCheck == null
          ? search.find(plan, host, root, effort)
          : stereoCheck.decide(() -> search.find(plan, host, root, effort));
    }

    @Override
    boolean holds(MoleculeFacts unused, int node) {
      return startsAt(node);
    }

    boolean startsAt(int node) {
      Decision decision = effort.spend(RECURSION_STEPS) ? find(node) : Decision.UNDECIDED;
      if (decision != Decision.YES && decision != Decision.NO && doubt != Decision.UNDECIDED) {
        doubt = decision;
      }
      return decision == Decision.YES;
    }

    @Override
    public boolean admits(int step, int[] images) {
      int[] open = bonds[step];
      for (int i = 0; i < open.length; i += 2) {
        if (!hasBond(images[open[i]], images[step], open[i + 1])) {
          return false;
        }
      }
      return tests[step].holds(facts, images[step])
          && (stereoCheck == null || stereoCheck.admits(step, images))
          && (!grouped || componentsAgree(step, images));
    }

    @Override
    public boolean allows(int step, int image) {
      return tests[step].holds(facts, image);
    }

    @Override
    public boolean joins(int step, int image, int other, int otherImage) {
      int[] open = bonds[Math.max(step, other)];
      for (int i = 0; i < open.length; i += 2) {
        if (open[i] == Math.min(step, other) && !hasBond(image, otherImage, open[i + 1])) {
          return false;
        }
      }
      return true;
    }

    @Override
    public boolean isLocal() {
      return stereoCheck == null && !grouped;
    }

    private boolean hasBond(int from, int to, int kinds) {
      int inChain = kinds & BondKinds.CHAIN;
      int inRing = kinds >>> Byte.SIZE;
      for (int arc = host.firstArc(from), end = host.endArc(from); arc < end; arc++) {
        int order = host.neighbour(arc) == to ? facts.order(arc) : 0;
        if ((order & inChain & inRing) != 0
            || ((order & (inChain | inRing)) != 0 && (facts.kind(arc) & kinds) != 0)) {
          return true;
        }
      }
      return false;
    }

    private boolean componentsAgree(int step, int[] images) {
      int own = pattern.atoms().get(plan.steps[step].node).component();
      if (own == 0 || plan.steps[step].parent >= 0) {
        return true;
      }
      int[] parts = Parents.components(host);
      for (int earlier = 0; earlier < step; earlier++) {
        int other = pattern.atoms().get(plan.steps[earlier].node).component();
        if (other != 0 && (other == own) != (parts[images[earlier]] == parts[images[step]])) {
          return false;
        }
      }
      return true;
    }

    @Override
    public boolean alike(int node, int other) {
      return !unlike.get(node)
          && !unlike.get(other)
          && pattern.atoms().get(node).equals(pattern.atoms().get(other))
          && bondsOf(node, other).equals(bondsOf(other, node));
    }

    /** The kinds of the node's bonds by neighbour, with -1 for its twin. */
    private Map<Integer, Integer> bondsOf(int node, int twin) {
      Map<Integer, Integer> kinds = new HashMap<>();
      for (QueryPattern.Bond bond : pattern.bonds()) {
        if (bond.begin() == node || bond.end() == node) {
          int neighbour = bond.begin() + bond.end() - node;
          kinds.put(neighbour == twin ? -1 : neighbour, bond.kinds());
        }
      }
      return kinds;
    }
  }
}

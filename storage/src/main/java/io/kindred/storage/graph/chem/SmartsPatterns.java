package io.kindred.storage.graph.chem;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.query.BondKinds;
import io.kindred.storage.graph.query.Bounds;
import io.kindred.storage.graph.query.Condition;
import io.kindred.storage.graph.query.Fact;
import io.kindred.storage.graph.query.HydrogenChoices;
import io.kindred.storage.graph.query.QueryPattern;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openscience.cdk.AtomRef;
import org.openscience.cdk.BondRef;
import org.openscience.cdk.CDKConstants;
import org.openscience.cdk.config.Elements;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.isomorphism.matchers.Expr;
import org.openscience.cdk.isomorphism.matchers.QueryAtom;
import org.openscience.cdk.isomorphism.matchers.QueryBond;
import org.openscience.cdk.silent.SilentChemObjectBuilder;
import org.openscience.cdk.smarts.Smarts;
import org.openscience.cdk.smarts.SmartsResult;

/** Reads SMARTS with CDK's parser, and restates it as a {@link QueryPattern}. Thread-safe. */
public final class SmartsPatterns {
  /** CDK parses by recursion. */
  private static final int MOST_CHARACTERS = 5_000;

  private static final String PLACE = "SMARTS";

  private final Set<String> warnings = new LinkedHashSet<>();

  /**
   * If the whole pattern is one atom, a hydrogen's neighbour can stand for it in a recursive part.
   */
  private final boolean oneAtom;

  private SmartsPatterns(boolean oneAtom) {
    this.oneAtom = oneAtom;
  }

  /**
   * Reads a pattern. Text after the first space is a name, and is ignored.
   *
   * @throws InputException if it is not SMARTS, or asks for what no search honours
   */
  public static QueryPattern parse(String text) {
    String[] parts = text.strip().split("\\s+", 2);
    String smarts = parts[0];
    if (smarts.isEmpty() || smarts.length() > MOST_CHARACTERS) {
      throw new InputException(PLACE, "a pattern needs 1 to " + MOST_CHARACTERS + " characters");
    }
    IAtomContainer parsed = SilentChemObjectBuilder.getInstance().newAtomContainer();
    try {
      if (smarts.contains("->") || smarts.contains("<-")) {
        throw new UnsupportedFeature("a dative bond in SMARTS", "write ~, or give it as SMILES");
      }
      SmartsResult result = Smarts.parseToResult(parsed, smarts);
      if (!result.ok()) {
        throw new InputException(
            PLACE,
            "'%s' is not valid SMARTS at character %d: %s"
                .formatted(smarts, result.getPosition(), result.getMessage()));
      }
      if (smarts.contains("*,") || smarts.contains(",*")) {
        parsed = SilentChemObjectBuilder.getInstance().newAtomContainer();
        Smarts.parseToResult(parsed, withoutInnerStars(smarts));
      }
      SmartsPatterns reader = new SmartsPatterns(parsed.getAtomCount() == 1);
      if (parts.length > 1 && parts[1].matches("\\|.*\\|.*")) {
        reader.warnings.add("the extension between bars after a SMARTS pattern is not read");
      }
      return reader.pattern(parsed, false);
    } catch (IOException e) {
      throw new InputException(PLACE, "'" + smarts + "': " + e.getMessage(), e);
    } catch (InputException named) {
      throw named;
    } catch (RuntimeException | StackOverflowError e) {
      throw new InputException(PLACE, "'" + smarts + "' is not valid SMARTS", e);
    }
  }

  /** CDK reads {@code [C,*]} as {@code [C]}, so a star in brackets is spelled another way. */
  private static String withoutInnerStars(String smarts) {
    StringBuilder text = new StringBuilder();
    Deque<Character> open = new ArrayDeque<>();
    for (int i = 0; i < smarts.length(); i++) {
      char c = smarts.charAt(i);
      if (c == '[' || c == '(') {
        open.push(c);
      } else if (c == ']' || c == ')') {
        open.poll();
      }
      text.append(c == '*' && Objects.equals(open.peek(), '[') ? "!#999" : String.valueOf(c));
    }
    return text.toString();
  }

  private QueryPattern pattern(IAtomContainer parsed, boolean rooted) throws IOException {
    Structure structure = new Structure(parsed.getAtomCount(), parsed.getBondCount());
    for (IBond bond : parsed.bonds()) {
      structure.begins[bond.getIndex()] = bond.getBegin().getIndex();
      structure.ends[bond.getIndex()] = bond.getEnd().getIndex();
    }
    Condition[] conditions = new Condition[parsed.getAtomCount()];
    for (IAtom atom : parsed.atoms()) {
      int index = atom.getIndex();
      conditions[index] = condition(expression(atom), true);
      int mass = hydrogenMass(conditions[index], atom);
      if (rooted && index == 0 && mass >= 0 && !oneAtom) {
        mass = -1;
        warnings.add(
            "a recursive part that starts at a hydrogen finds none; start at its neighbour");
      }
      structure.symbols[index] = mass < 0 ? "" : Structure.HYDROGEN;
      structure.isotopes[index] = Math.max(0, mass);
    }
    QueryFeatures features = new QueryFeatures(structure);
    for (IBond bond : parsed.bonds()) {
      features.restrictBond(bond.getIndex(), bondKinds(expression(bond), true));
    }
    for (IAtom atom : parsed.atoms()) {
      int index = atom.getIndex();
      if (structure.symbols[index].isEmpty()) {
        features.demand(index, conditions[index]);
        if (namesHydrogen(conditions[index]) && !(rooted && index == 0)) {
          features.allowHydrogen(index);
        }
      } else if (atom.getBondCount() == 0 && structure.isotopes[index] == 0) {
        warnings.add("a hydrogen by itself finds only H2, hydrides and protons; try [!H0]");
      }
      Integer component = atom.getProperty(CDKConstants.REACTION_GROUP);
      features.setComponent(index, CdkMolecules.orZero(component));
    }
    SmartsStereo.read(parsed, structure, features, warnings);
    warnings.forEach(features::warn);
    QueryPattern pattern = features.toPattern(structure.toGraph());
    return rooted ? pattern : SmartsSpellings.unified(pattern);
  }

  /** The atoms of a recursive part know neither their indices nor their bonds. */
  private static IAtomContainer indexed(IAtomContainer part) {
    IAtomContainer copy = SilentChemObjectBuilder.getInstance().newAtomContainer();
    part.atoms().forEach(copy::addAtom);
    part.bonds().forEach(copy::addBond);
    part.stereoElements().forEach(copy::addStereoElement);
    return copy;
  }

  /** The mass number, or 0, of a hydrogen that a neighbour can count; -1 for any other atom. */
  private static int hydrogenMass(Condition condition, IAtom atom) {
    for (IBond bond : atom.bonds()) {
      int single = BondKinds.SINGLE & BondKinds.CHAIN;
      if (atom.getBondCount() > 1 || (bondKinds(expression(bond), true) & single) == 0) {
        return -1;
      }
    }
    Set<Condition> parts =
        new HashSet<>(condition instanceof Condition.All all ? all.parts() : List.of(condition));
    int mass = parts.remove(Fact.ISOTOPE.is(2)) ? 2 : parts.remove(Fact.ISOTOPE.is(3)) ? 3 : 0;
    if (!parts.remove(Fact.ELEMENT.is(IAtom.H))) {
      return -1;
    }
    return parts.stream().allMatch(part -> part.mustHold(plainHydrogen())) ? mass : -1;
  }

  private static Bounds plainHydrogen() {
    Bounds bounds = new Bounds();
    Arrays.stream(Fact.values()).forEach(fact -> bounds.set(fact, 0));
    Stream.of(Fact.ELEMENT, Fact.DEGREE, Fact.CONNECTIONS, Fact.VALENCE)
        .forEach(fact -> bounds.set(fact, 1));
    return bounds;
  }

  /**
   * Whether hydrogen is one of its choices by name: {@code *} and {@code [!C]} mean heavy atoms.
   */
  private static boolean namesHydrogen(Condition condition) {
    if (condition instanceof Condition.Any any) {
      return any.parts().stream().anyMatch(SmartsPatterns::namesHydrogen);
    } else if (condition instanceof Condition.All all) {
      return all.mustHold(plainHydrogen())
          && all.parts().stream().anyMatch(SmartsPatterns::namesHydrogen);
    }
    return condition.equals(Fact.ELEMENT.is(IAtom.H));
  }

  static Expr expression(IAtom atom) {
    return ((QueryAtom) AtomRef.deref(atom)).getExpression();
  }

  static Expr expression(IBond bond) {
    return ((QueryBond) BondRef.deref(bond)).getExpression();
  }

  /** Stereo is tested apart, so here it takes the value that lets the whole hold. */
  private Condition condition(Expr atom, boolean stereo) throws IOException {
    int value = atom.value();
    return switch (atom.type()) {
      case TRUE -> Condition.always();
      case FALSE -> Condition.never();
      case STEREOCHEMISTRY -> stereo ? Condition.always() : Condition.never();
      case AND -> condition(atom.left(), stereo).and(condition(atom.right(), stereo));
      case OR -> condition(atom.left(), stereo).or(condition(atom.right(), stereo));
      case NOT -> condition(atom.left(), !stereo).negated();
      case RECURSIVE ->
          HydrogenChoices.of(pattern(indexed(atom.subquery()), true)).stream()
              .<Condition>map(choice -> new Condition.Starts(choice.pattern()))
              .reduce(Condition.never(), Condition::or);
      case ELEMENT -> Fact.ELEMENT.is(value);
      case ALIPHATIC_ELEMENT -> Fact.ELEMENT.is(value).and(Fact.AROMATIC.is(0));
      case AROMATIC_ELEMENT -> Fact.ELEMENT.is(value).and(Fact.AROMATIC.is(1));
      case IS_ALIPHATIC -> Fact.AROMATIC.is(0);
      case IS_AROMATIC -> Fact.AROMATIC.is(1);
      case IS_HETERO -> Condition.elements(IntStream.of(IAtom.H, IAtom.C)).negated();
      case PERIODIC_GROUP ->
          Condition.elements(
              IntStream.rangeClosed(1, IAtom.Og)
                  .filter(n -> Elements.ofNumber(n).group() == value));
      case IS_IN_RING -> Fact.RING_BONDS.atLeast(1);
      case IS_IN_CHAIN -> Fact.RING_BONDS.is(0);
      case RING_BOND_COUNT -> Fact.RING_BONDS.is(value);
      case RING_COUNT -> Fact.RINGS.is(value);
      case RING_SMALLEST -> Fact.SMALLEST_RING.is(value);
      case HAS_IMPLICIT_HYDROGEN -> Fact.HYDROGENS.atLeast(1);
      case IMPL_H_COUNT, TOTAL_H_COUNT -> Fact.HYDROGENS.is(value);
      case DEGREE -> Fact.DEGREE.is(value);
      case TOTAL_DEGREE -> Fact.CONNECTIONS.is(value);
      case VALENCE -> Fact.VALENCE.is(value);
      case UNSATURATED -> Fact.UNSATURATION.atLeast(1);
      case INSATURATION -> Fact.UNSATURATION.is(value);
      case HYBRIDISATION_NUMBER -> Fact.HYBRIDISATION.is(value);
      case FORMAL_CHARGE -> Fact.CHARGE.is(value);
      case ISOTOPE -> Fact.ISOTOPE.is(value);
      case HAS_ISOTOPE -> Fact.ISOTOPE.atLeast(1);
      case HAS_UNSPEC_ISOTOPE -> Fact.ISOTOPE.is(0);
      case REACTION_ROLE -> throw new UnsupportedFeature("a reaction", "search for one side of it");
      default -> throw new UnsupportedFeature("the test " + atom.type(), "leave it out");
    };
  }

  private static int bondKinds(Expr bond, boolean stereo) {
    return switch (bond.type()) {
      case TRUE -> BondKinds.ANY;
      case FALSE -> 0;
      case AND -> bondKinds(bond.left(), stereo) & bondKinds(bond.right(), stereo);
      case OR -> bondKinds(bond.left(), stereo) | bondKinds(bond.right(), stereo);
      case NOT -> BondKinds.ANY & ~bondKinds(bond.left(), !stereo);
      case ORDER, ALIPHATIC_ORDER -> BondKinds.of(Structure.BOND_LABELS.get(bond.value()));
      case IS_AROMATIC -> BondKinds.AROMATIC;
      case IS_ALIPHATIC -> BondKinds.ANY & ~BondKinds.AROMATIC;
      case IS_IN_RING -> BondKinds.RING;
      case IS_IN_CHAIN -> BondKinds.CHAIN;
      case SINGLE_OR_AROMATIC -> BondKinds.SINGLE | BondKinds.AROMATIC;
      case STEREOCHEMISTRY -> {
        // A slash keeps its character as its value, and is a single bond.
        int kinds = bond.value() >= '/' ? BondKinds.SINGLE : BondKinds.ANY;
        yield stereo ? kinds : 0;
      }
      default -> throw new IllegalArgumentException("a bond's test is " + bond.type());
    };
  }
}

package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.chem.CdkMolecules;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.openscience.cdk.graph.Cycles;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.isomorphism.Pattern;
import org.openscience.cdk.silent.SilentChemObjectBuilder;
import org.openscience.cdk.smarts.Smarts;

/** Holds the compiled matcher to CDK's, and the screens to the exhaustive scan. */
@ExtendWith(TestSeed.class)
class PatternSearchTest {
  private static final int ROUNDS = Integer.getInteger("kindred.smarts.rounds", 150);
  private static final String[] PIECES =
      ("C CC N O S C(=O) C(C) C(F) C(Cl) C=C C#C C=N N(C) [N+](C)(C) C([O-]) [13CH2] S(=O)(=O)"
              + " c1ccc(cc1) c1ccncc1 c1cc[nH]c1 c1ccsc1 C1CC1 C1CCC1 C1CCOC1 C1CCNCC1 C1CCCCCCC1"
              + " c1ccc2ccccc2c1 c1ccc2Cc3ccccc3-c2c1 c1ccc2-c3ccccc3-c2c1 n1ccc(=O)cc1 C1CC2CCCC2C1")
          .split(" ");

  /** Without r5 and above, which CDK 2.12 gets wrong beside a smaller ring. */
  private static final String[] ATOM_TESTS =
      ("C c N n O S s F Cl #6 #6 #7 #8 a A R R0 R1 R2 r3 x2 x3 D1 D2 D3 X2 X3 X4 H0 H1 H2"
              + " H3 v2 v3 v4 v6 + - +0 13")
          .split(" ");

  private static final String[] BONDS = {
    "", "", "", "", "", "-", "=", "#", ":", "~", "@", "!@", "-,=", "!:", "-;@", "=,:"
  };

  @TempDir Path folder;

  private static String pick(Random random, String[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String atom(Random random, int depth) {
    if (random.nextBoolean()) {
      return pick(random, new String[] {"C", "c", "c", "*", "[#6]", "a"});
    }
    StringBuilder atom = new StringBuilder("[");
    for (int tests = 1 + random.nextInt(2); tests > 0; tests--) {
      atom.append(random.nextInt(5) == 0 ? "!" : "");
      boolean recursive = depth < 2 && random.nextInt(5) == 0;
      atom.append(recursive ? "$(" + pattern(random, depth + 1) + ")" : pick(random, ATOM_TESTS));
      atom.append(tests > 1 ? ",;&".charAt(random.nextInt(3)) : ']');
    }
    return atom.toString();
  }

  private static String pattern(Random random, int depth) {
    boolean ring = depth == 0 && random.nextInt(4) == 0;
    String usual = pick(random, new String[] {"c", "a", "[#6]", "*"});
    StringBuilder pattern = new StringBuilder(atom(random, depth)).append(ring ? "1" : "");
    for (int more = ring ? 3 + random.nextInt(3) : random.nextInt(4); more > 0; more--) {
      String next =
          ring && random.nextInt(4) > 0 ? usual : pick(random, BONDS) + atom(random, depth);
      pattern.append(!ring && more > 1 && random.nextInt(3) == 0 ? "(" + next + ")" : next);
    }
    return pattern + (ring ? "1" : depth == 0 && random.nextInt(12) == 0 ? ".O" : "");
  }

  /** Some are too large for the search on bits, and some have a piece written out of order. */
  private static String molecule(Random random) {
    int pieces = 1 + random.nextInt(4);
    String chain =
        Stream.generate(() -> pick(random, PIECES))
            .limit(pieces)
            .collect(Collectors.joining("", "C", "C"));
    return switch (random.nextInt(8)) {
      case 0 -> chain + "O".repeat(45 + random.nextInt(20));
      case 1 -> "O8.C9CC7." + chain + "(C8)(C9)C7";
      default -> chain;
    };
  }

  @Test
  void randomPatternsFindWhatCdkFinds() {
    Random random = TestSeed.random();
    List<String> lines = new ArrayList<>();
    List<IAtomContainer> molecules = new ArrayList<>();
    while (lines.size() < 300) {
      String smiles = molecule(random);
      if (lines.contains(smiles + " " + smiles)) {
        continue;
      }
      IAtomContainer molecule = CdkMolecules.toContainer(Smiles.parse(smiles));
      CdkMolecules.kekulize(molecule);
      Cycles.markRingAtomsAndBonds(molecule);
      lines.add(smiles + " " + smiles);
      molecules.add(molecule);
    }
    int found = 0;
    try (KindredCollection collection =
        TestCollections.ofSmiles(folder, lines.toArray(String[]::new))) {
      for (int round = 0; round < ROUNDS; round++) {
        String smarts = pattern(random, 0);
        IAtomContainer parsed = SilentChemObjectBuilder.getInstance().newAtomContainer();
        assertTrue(Smarts.parseToResult(parsed, smarts).ok(), smarts);
        Pattern reference = Pattern.findSubstructure(parsed);
        Set<String> expected = new TreeSet<>();
        for (int i = 0; i < molecules.size(); i++) {
          if (reference.matches(molecules.get(i))) {
            expected.add(Words.split(lines.get(i), 2).get(0));
          }
        }
        SearchRequest.Builder request = SearchRequest.of(Query.smarts(smarts)).threads(1).all();
        assertFinds(expected, ids(collection, request), smarts);
        assertFinds(expected, ids(collection, request.exhaustive(true)), smarts);
        SearchRequest count = SearchRequest.of(Query.smarts(smarts)).count().build();
        assertEquals(expected.size(), collection.search(count).total(), smarts);
        found += expected.isEmpty() ? 0 : 1;
      }
    }
    assertTrue(found > ROUNDS / 5, found + " patterns had hits");
  }

  private static void assertFinds(Set<String> expected, List<String> found, String smarts) {
    assertEquals(List.of(), found.stream().filter(id -> !expected.contains(id)).toList(), smarts);
    assertEquals(List.of(), expected.stream().filter(id -> !found.contains(id)).toList(), smarts);
  }
}

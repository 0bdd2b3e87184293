package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/searches.md that users of other engines trip over. */
class MoleculeRulesTest {
  @TempDir static Path folder;
  private static KindredCollection molecules;

  @BeforeAll
  static void fill() {
    molecules =
        TestCollections.ofSmiles(
            folder,
            "CCO ethanol",
            "COC ether",
            "CC(=O)[O-].[Na+] acetate",
            "CC(=O)O acid",
            "[13CH3]O labelled",
            "C1=CC=CC=C1 benzene",
            "C1CCCCC1 cyclohexane",
            "C1CC1 cyclopropane",
            "c1cc[nH]c1 pyrrole",
            "Cn1cccc1 methylpyrrole",
            "[H]OC([H])([H])C#N nitrile",
            "C[C@H](N)F chiral");
  }

  @AfterAll
  static void close() {
    molecules.close();
  }

  private static void assertFinds(String expected, SearchRequest.Builder request) {
    Set<String> names = expected == null ? Set.of() : Set.of(expected.split(" "));
    assertEquals(names, Set.copyOf(ids(molecules, request)));
    assertEquals(names, Set.copyOf(ids(molecules, request.exhaustive(true))));
  }

  @ParameterizedTest
  @CsvSource({
    "c1ccccc1, benzene",
    "C1=CC=CC=C1, benzene",
    "C=C,",
    "CO[H], ethanol acid labelled nitrile",
    "C(=O)O, acetate acid",
    "C(=O)[O-], acetate",
    "[13C], labelled",
    "[Na+].C=O, acetate",
    "O.O, acetate acid",
    "c1cc[nH]c1, pyrrole methylpyrrole",
    "c1ccn([H])c1, pyrrole",
    "cn, pyrrole methylpyrrole",
    "*#N, nitrile",
    "C[C@@H](N)F, chiral",
    "CCC, cyclohexane cyclopropane"
  })
  void smilesFinds(String query, String expected) {
    assertFinds(expected, contains(query));
  }

  @Test
  void anInducedPathIsNotInATriangle() {
    assertFinds("cyclohexane", contains("CCC").induced(true));
  }

  @Test
  void insideIsContainsTheOtherWayRound() {
    assertFinds("ethanol ether acid", contains("CCOC(C)=O").mode(Mode.INSIDE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[OX2H][CX4] | ethanol labelled nitrile",
        "[CX3](=O)[O-,OH] | acetate acid",
        "[nH] | pyrrole",
        "[C;R][C;R] | cyclohexane cyclopropane",
        "[r3] | cyclopropane",
        "[$(C=O),$(C#N)]-C | acetate acid nitrile",
        "[#6]!@[#7] | methylpyrrole nitrile chiral",
        "[n;v3]:c | pyrrole methylpyrrole",
        "C[C@@H](N)F | chiral",
        "([Na]).(C=O) | acetate",
        "(O).(O) |",
        "[Cl] |"
      })
  void smartsFinds(String pattern, String expected) {
    assertFinds(expected, SearchRequest.of(Query.smarts(pattern)).all());
  }

  @Test
  void badSmartsIsNamed() {
    var error =
        assertThrows(
            InputException.class, () -> ids(molecules, SearchRequest.of(Query.smarts("C[Xx"))));
    assertTrue(error.getMessage().contains("'C[Xx' is not valid SMARTS"), error.getMessage());
  }

  @Test
  void theMappingPairsQueryNodesWithHitNodes() {
    assertEquals(List.of(3, 2), molecules.search(contains("N#C").build()).hits().get(0).mapping());
    Hit inside = molecules.search(contains("FC1CC1").mode(Mode.INSIDE).build()).hits().get(0);
    assertEquals(List.of(-1, 0, 1, 2), inside.mapping().stream().sorted().toList());
    assertEquals(-1, inside.mapping().get(0));
  }

  @Test
  void approximateEditDistanceNeedsNoEncoderForItsCosts() {
    var request = contains("CCO").mode(Mode.EDIT).costs(EditCosts.parse("edge-delete=2")).k(3);
    assertEquals(ids(molecules, request), ids(molecules, request.approximate(true)));
  }

  @Test
  void aLearnedDistanceSaysHowToTrainItsEncoderAndWhenItIsUntrained(@TempDir Path other) {
    try (KindredCollection few = TestCollections.ofSmiles(other, "CCO a", "CCN b")) {
      few.reindex(
          IndexRequest.of()
              .retrain(TrainingRequest.of().task("contains").steps(0).build())
              .build());
      SearchRequest.Builder request = contains("CCO").approximate(true).encoder("gated").k(2);
      SearchResult result = few.search(request.build());
      assertFalse(result.hits().get(0).verified());
      assertTrue(result.warnings().get(0).contains("untrained"));
      var error =
          assertThrows(InvalidRequestException.class, () -> ids(few, request.mode(Mode.EDIT)));
      assertTrue(error.getMessage().contains("kindred train PATH --task edit"), error.getMessage());
    }
  }
}

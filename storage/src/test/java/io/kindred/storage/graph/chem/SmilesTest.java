package io.kindred.storage.graph.chem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openscience.cdk.interfaces.IAtomContainer;

class SmilesTest {
  private static List<String> edgeLabels(Graph graph) {
    return IntStream.range(0, graph.edgeCount()).mapToObj(graph::edgeLabel).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "c1ccccc1, C1=CC=CC=C1",
    "c1ccccc1, C1C=CC=CC=1",
    "c1cc[nH]c1, C=1C=C[NH]C=1",
    "O=c1cccc[nH]1, O=C1C=CC=CN1",
    "c1ccc2cccc2cc1, C1=CC=C2C=CC=C2C=C1",
    "c1ccccc1c1ccccc1, C1=CC=CC=C1-C1=CC=CC=C1",
    "c1cc[se]c1, C=1C=C[Se]C=1",
    "C(\\C)=C/[C@@H](N)O, C(\\C)=C//[C@@H](N)O",
    "NCO, N[C@H2]O",
    "F[C@H](Cl)Br, F[C@TH1H](Cl)Br"
  })
  void spellingsOfOneMoleculeAreEqual(String one, String other) {
    assertEquals(Smiles.parse(one), Smiles.parse(other));
  }

  @Test
  void writtenHydrogensAreCountedOnTheirAtom() {
    Molecule methanol = Smiles.read("[H]OC", "here");
    assertEquals("[O, C] {0-1:1}", methanol.graph().toString());
    assertEquals(new Atom(0, 0, 1, 1), Molecules.atom(methanol.graph(), 0));
    assertEquals(new Atom(0, 0, 3, 0), Molecules.atom(methanol.graph(), 1));
    assertEquals(List.of(3, 2), List.of(methanol.writtenAtoms(), methanol.writtenBonds()));
    assertEquals(new Atom(0, 0, 1, 0), Molecules.atom(Smiles.parse("[nH]1cccc1"), 0));
  }

  @Test
  void hydrogensWithoutOneHeavyNeighbourStayNodes() {
    assertEquals("[H, H] {0-1:1}", Smiles.parse("[H][H]").toString());
    assertEquals("[H, Cl] {}", Smiles.parse("[H+].[Cl-]").toString());
    assertEquals(4, Smiles.parse("[BH2]1[H][BH2][H]1").nodeCount());
  }

  @Test
  void saltsKeepEveryPartWithChargesAndIsotopes() {
    Graph salt = Smiles.parse("[13CH3][O-].[Na+]");
    assertEquals("[C, O, Na] {0-1:1}", salt.toString());
    assertEquals(new Atom(0, 13, 3, 0), Molecules.atom(salt, 0));
    assertEquals(-1, Molecules.atom(salt, 1).charge());
  }

  @Test
  void starsAndRGroupsAreUnlabelled() {
    assertEquals("[, C, ] {0-1:1 1-2:1}", Smiles.parse("*C[R1]").toString());
  }

  @Test
  void aStarMayHideTheValenceThatARingLacks() {
    assertEquals(6, Smiles.parse("c12c3c4c5c1*2345").nodeCount());
  }

  @Test
  void quadrupleBondsAreNotAromatic() {
    assertEquals(List.of("quadruple"), edgeLabels(Smiles.parse("[Mo]$[Mo]")));
  }

  @ParameterizedTest
  @CsvSource({
    "ccN, 41",
    "cc, 4",
    "c1ccnc1, 44444",
    "c1ccccc1c, 4444444",
    "c1ccccc1c1ccnc1, 444444144444",
    "C1=CC=CC=C1Cc, 44444411",
    "O=c1ccc(=O)cc1, 21121212"
  })
  void queriesMayBePiecesOfAromaticSystems(String query, String bonds) {
    assertEquals(bonds, String.join("", edgeLabels(Smiles.parseQuery(query))));
  }

  @ParameterizedTest
  @CsvSource({
    "c1ccnc1, [nH]",
    "C1CC, ring",
    "C(C, not valid SMILES",
    "'[C,N]C', neither an element",
    "CC>>CO, reactions",
    "' ', empty"
  })
  void faultsNameTheirPlaceAndCause(String smiles, String cause) {
    InputException fault = assertThrows(InputException.class, () -> Smiles.read(smiles, "a.smi:7"));
    assertEquals("a.smi:7", fault.place());
    assertTrue(fault.reason().contains(cause), fault.reason());
  }

  @Test
  void longChainsAreReadAndEndlessOnesRefused() {
    assertEquals(2500, Smiles.parse("C".repeat(2500)).nodeCount());
    assertThrows(InputException.class, () -> Smiles.parse("C".repeat(30_000)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Cc1cc[nH]c1", "[13CH3]C(=O)[O-].[Na+]", "O=c1cccc[nH]1", "*C#N"})
  void writtenSmilesReadsBack(String smiles) {
    assertEquals(Smiles.parse(smiles), Smiles.parse(Smiles.write(Smiles.parse(smiles))));
  }

  @Test
  void containersKeepNodeOrderAndChemistry() {
    IAtomContainer container = CdkMolecules.toContainer(Smiles.parse("[O-]c1cc[nH]c1"));
    assertEquals(-1, container.getAtom(0).getFormalCharge());
    assertFalse(container.getAtom(0).isAromatic());
    assertEquals("N", container.getAtom(4).getSymbol());
    assertEquals(1, container.getAtom(4).getImplicitHydrogenCount());
    assertTrue(container.getAtom(4).isAromatic());
  }
}

package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.MolfileWriter;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MoleculeFilesTest {
  private static final String TABLE = "id,smiles,logp\na,CCO,-0.5\nb,c1ccccc1,1200.25\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id;smiles;logp\na;CCO;-0,5\nb;c1ccccc1;1.200,25\n",
        "sep=;\nid;smiles;logp\na;CCO;-0.5\nb;c1ccccc1;1200.25\n",
        "id\tsmiles\tlogp\na\tCCO\t\u22120,5\nb\tc1ccccc1\t1\u00A0200,25\n",
        "id smiles logp\na CCO -0.5\nb   c1ccccc1 1200.25\n",
        " ID , SMILES ,logp\n a , \"CCO\" , -0.5\nb,c1ccccc1,\"1,200.25\"\n",
        "Assay 4, March\n\nid,smiles,logp\na,CCO,-0.5\n,,\nb,c1ccccc1,1200.25,,\n",
        "My set,,\n# it's \"raw\nid,smiles,logp\na,CCO,-0.5\n# b, x, y\nid,smiles,logp\nb,c1ccccc1,1200.25",
        "```csv\nid,smiles,logp\na,CCO,(0.5)\nb,c1ccccc1,１２００．２５\n```\n",
        "#smiles,id,logp\nCCO,a,-5e-1\nc1ccccc1,b,1200.25\n",
        "logp,Mol,id\n-0.5,CCO,a\n1200.25,c1ccccc1,b\n"
      })
  void tablesSavedOtherwiseGiveTheCleanResult(String table) {
    assertEquals(Outcome.of("f", TABLE).content(), Outcome.of("f", table).content());
  }

  @Test
  void guessesAreNotedAndOptionsOverrideThem() {
    String table = "Compound ID,code,smiles,parent smiles\nx,007,CCO,CC\n";
    Outcome guessed = Outcome.of("f", table);
    guessed.assertNoted("ids are taken from column 'Compound ID'");
    assertEquals(Smiles.parse("CCO"), guessed.only().graph());
    ReadOptions options =
        ReadOptions.DEFAULT.withIdColumn("CODE").withStructureColumn("parent_smiles");
    GraphRecord chosen = Outcome.of("f", table, options).only();
    assertEquals(List.of("007", Smiles.parse("CC")), List.of(chosen.id(), chosen.graph()));
  }

  @Test
  void aTableMayLackItsHeader() {
    assertEquals(List.of("a", "b"), Outcome.of("f", "CCO,a\nCCN,b\n").ids());
    assertEquals(List.of("a", "b"), Outcome.of("f", "a\tCCO\nb\tCCN\n").ids());
    assertEquals(List.of("f:1", "f:2"), Outcome.of("f", "SMILES\nCCO\nCCN\n").ids());
  }

  @Test
  void aSmilesFileMayHaveAHeader() {
    assertEquals(
        List.of("ethyl alcohol", "b"),
        Outcome.of("f", "SMILES Name\nCCO ethyl alcohol\nCCN b\n").ids());
  }

  @Test
  void badRowsAreNamedByLine() {
    Outcome.of("f", TABLE + "c,CCN,1,5\n").assertFault("f:4: the row has 4 cells");
    Outcome.of("f", TABLE + "c,,1\n").assertFault("f:4: the SMILES is empty");
    Outcome.assertRefused("f", TABLE + "\"c,CCN,1\nd,CCC,2\n", "f:4: a quote opens here");
    Outcome.assertRefused("f", TABLE + "\"c,CCN,1\n\"d\",CCC,2\n", "f:4: a quote opens here");
  }

  @Test
  void workbooksGiveTheirSheetOfMolecules() throws IOException {
    Outcome outcome =
        Outcome.of(Source.of("f", Samples.zip(Samples.workbook())), ReadOptions.DEFAULT);
    assertEquals("xlsx", outcome.format());
    assertEquals(List.of("17", "f:2"), outcome.ids());
    assertEquals(
        Map.of("logp", 0.1, "made", "2024-01-01"), outcome.records().get(0).metadata().asMap());
    assertEquals("f:5", outcome.records().get(1).place());
    outcome.assertNoted("only the sheet 'Data'");
  }

  @Test
  void smilesLinesHaveNamesAndFurtherColumns() {
    Outcome outcome =
        Outcome.of("f", "# set\nCCO ethyl alcohol\nC1CC oops\nCCN |$;;$|\tb\t2.5\nCC\n");
    assertEquals(List.of("ethyl alcohol", "b", "f:4"), outcome.ids());
    assertEquals(Map.of("column3", 2.5), outcome.records().get(1).metadata().asMap());
    outcome.assertFault("f:3: 'C1CC' is not valid SMILES");
  }

  @Test
  void queryFilesMayHoldFragments() {
    List<Graph> queries = new ArrayList<>();
    Source file = Source.of("q.smi", "ccN\n".getBytes(UTF_8));
    GraphFiles.read(
        file, ReadOptions.DEFAULT, pending -> queries.add(pending.parseQuery().graph()));
    assertEquals(List.of(Smiles.parseQuery("ccN")), queries);
  }

  @Test
  void molfilesEqualTheirSmiles() {
    List<GraphRecord> records = Outcome.of("f", Samples.TEXTS.get("sdf")).records();
    assertEquals(Smiles.parse("CO[H]"), records.get(0).graph());
    assertEquals(Map.of("bp", 64.7), records.get(0).metadata().asMap());
    assertEquals(3, records.get(0).writtenNodes());
    assertEquals(Smiles.parse("[13CH3][O-]"), records.get(1).graph());
    assertEquals(2, Outcome.of("f", Samples.MOLFILE + Samples.MOLFILE_V3000).content().size());
  }

  /** A ring of these atoms, whose n-th bond has the n-th type. */
  private static String ring(String atoms, String bondTypes) {
    int size = atoms.length();
    StringBuilder text =
        new StringBuilder("\n\n\n%3d%3d  0  0  0  0  0  0  0  0999 V2000\n".formatted(size, size));
    atoms
        .chars()
        .forEach(c -> text.append("    0.0000    0.0000    0.0000 %c   0  0\n".formatted(c)));
    for (int i = 0; i < size; i++) {
      text.append("%3d%3d  %c  0\n".formatted(i + 1, (i + 1) % size + 1, bondTypes.charAt(i)));
    }
    return text + "M  END\n";
  }

  @Test
  void molfileBondsMayBeAromaticOrOpen() {
    assertEquals(
        Smiles.parse("n1ccccc1"), Outcome.of("f", ring("NCCCCC", "121212")).only().graph());
    assertEquals(
        Smiles.parse("n1ccccc1"), Outcome.of("f", ring("NCCCCC", "444444")).only().graph());
    assertEquals(
        Smiles.parse("[nH]1cccc1"), Outcome.of("f", ring("NCCCC", "44444")).only().graph());
    assertEquals("[, C, C] {0-1:1 0-2 1-2:2}", Outcome.of("f", ring("ACC", "128")).graph());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "C[C@H](N)/C=C/c1ccccc1",
        "Nc1ncnc2[nH]cnc12",
        "c1cc[nH]c1Cc1cc[nH]c1",
        "[cH-]1cccc1",
        "c1cc[nH+]cc1"
      })
  void aromaticBondsCostNeitherStereoNorHydrogens(String smiles) {
    Graph molecule = Smiles.parse(smiles);
    List<String> lines = new ArrayList<>(MolfileWriter.write(molecule, "").lines().toList());
    for (int edge = 0; edge < molecule.edgeCount(); edge++) {
      int at = 4 + molecule.nodeCount() + edge;
      lines.set(
          at, new StringBuilder(lines.get(at)).replace(8, 9, molecule.edgeLabel(edge)).toString());
    }
    assertEquals(molecule, Outcome.of("f", String.join("\n", lines)).only().graph());
  }

  @Test
  void aCrossedBondHasNoGeometryInSpaceEither() {
    String butene =
        """



          4  3  0  0  0  0  0  0  0  0999 V2000
           -1.9000    0.2000    0.1000 C   0  0
           -0.5000   -0.4000   -0.2000 C   0  0
            0.5000    0.4000    0.2000 C   0  0
            1.9000   -0.2000   -0.1000 C   0  0
          1  2  1  0
          2  3  2  3
          3  4  1  0
        M  END
        """;
    assertEquals(Smiles.parse("CC=CC"), Outcome.of("f", butene).only().graph());
    assertEquals(
        Smiles.parse("C/C=C/C"),
        Outcome.of("f", butene.replace("2  3  2  3", "2  3  2  0")).only().graph());
  }

  @Test
  void anOpenDoubleBondBesideASmallRingStaysOpen() {
    Graph molecule = Smiles.parse("OC1C2C=CCCCCC21");
    assertEquals(molecule, Outcome.of("f", MolfileWriter.write(molecule, "")).only().graph());
  }

  @Test
  void aBadMoleculeCostsOnlyItself() {
    String good = Samples.MOLFILE + "$$$$\n";
    for (String bad :
        List.of(
            good.replace("  2  3  1", "  2  9  1"),
            good.replace("M  END\n", ""),
            good.replace("  3  2  0", "  2  1  0"),
            good.replace("  3  2  0", "  3  1  0"),
            good.replace(" O  ", " Zz "),
            Samples.MOLFILE_V3000.replace("M  V30 1 1 1 2\n", "") + "$$$$\n")) {
      Outcome outcome = Outcome.of("f", good + bad + good);
      outcome.assertFault("f:12: the molecule");
      assertEquals(2, outcome.records().size());
    }
  }
}

package io.kindred.storage.graph.chem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the quick reader to CDK. {@code -Dkindred.smiles.stride=1} takes every real molecule. */
@ExtendWith(TestSeed.class)
class PlainSmilesTest {
  private static final int STRIDE = Integer.getInteger("kindred.smiles.stride", 40);
  private static final String[] TOKENS =
      ("C c c c N n n O o S s P B F Cl [nH] [n+] [n-] [N+] [O-] [o+] [s+] [S+] [c-] [cH-] [cH+] [c] [C]"
              + " [NH+] [H] [2H] [Se] [Si] [CH] [nH+] [oH+] (=O) (=C) (=N) (C) ([H]) ( ) = = # - . 1 2 3 %10")
          .split(" ");
  private static final List<String> SEEDS =
      List.of(
          "c1ccccc1",
          "c1cc[nH]c1",
          "O=c1ccoc2ccccc12",
          "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
          "C1=CC=CC=C1",
          "c1ccc2c(c1)-c1ccccc1C2",
          "c1ccc2cccc2cc1",
          "C1=CC=C2C(=C1)N=CS2",
          "C1CC2CC1C=C2",
          "C1=CC1");

  /** Returns whether the quick reader answered. */
  private static boolean assertAgrees(String smiles) {
    Structure quick = PlainSmiles.read(smiles);
    if (quick != null) {
      try {
        assertEquals(Molecule.of(CdkSmiles.molecule(smiles)), Molecule.of(quick), smiles);
      } catch (IOException e) {
        throw new AssertionError("CDK refuses " + smiles, e);
      }
    }
    return quick != null;
  }

  @Test
  void agreesOnMutatedMolecules() {
    Random random = TestSeed.random();
    int trials = 800_000 / STRIDE;
    int answered = 0;
    for (int trial = 0; trial < trials; trial++) {
      StringBuilder smiles = new StringBuilder(SEEDS.get(random.nextInt(SEEDS.size())));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(smiles.length() + 1);
        smiles.replace(at, at + random.nextInt(2), TOKENS[random.nextInt(TOKENS.length)]);
      }
      answered += assertAgrees(smiles.toString()) ? 1 : 0;
    }
    assertTrue(answered > trials / 30, answered + " answered");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hiv",
        "pubchem-100k",
        "zinc-natural-products-50k",
        "chembl21-50k",
        "zinc250k-valid-test"
      })
  void agreesOnRealMolecules(String corpus) {
    Source source = Source.of(TestData.path("graphs/molecules/" + corpus + ".smi.gz"));
    int tried = 0;
    int answered = 0;
    try (Text text = Text.open(source, ReadOptions.DEFAULT, new Notes())) {
      for (String line; (line = text.readLine()) != null; ) {
        if (text.line() % STRIDE == 0) {
          tried++;
          answered +=
              assertAgrees(new SmilesMarks(Words.split(line, 2).get(0), Map.of()).plainText())
                  ? 1
                  : 0;
        }
      }
    }
    assertTrue(answered > 0.9 * tried, answered + " of " + tried);
  }
}

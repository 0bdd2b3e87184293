package io.kindred.server.page;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.graph.chem.SmartsPatterns;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MoleculePictureTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "[Cl,F] [F,Cl]",
        "[!F;!Cl] ![F,Cl]",
        "[n,O;R] [N,O]",
        "[F,Cl,Br,I,At] X",
        "[R] ''",
        "[!C] ''"
      })
  void namesTheElementsThatAnAtomAdmits(String smarts, String label) {
    assertEquals(
        label, MoleculePicture.choices(SmartsPatterns.parse(smarts).atoms().get(0).condition()));
  }
}

package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Computed properties and InChIKeys, whose expected values are RDKit's. */
class MoleculePropertiesTest {
  @TempDir static Path folder;
  private static KindredCollection molecules;

  @BeforeAll
  static void fill() {
    molecules = KindredCollection.openOrCreate(folder);
    molecules.index(
        TestCollections.file(
                "molecules.csv",
                "id,smiles,rings",
                "aspirin,CC(=O)Oc1ccccc1C(=O)O,7",
                "L-alanine,C[C@H](N)C(=O)O,8",
                "D-alanine,C[C@@H](N)C(=O)O,9",
                "acetate,CC(=O)[O-],7",
                "methanol-d3,[2H]C([2H])([2H])O,7")
            .build());
  }

  @AfterAll
  static void close() {
    molecules.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mw > 180.15 and mw < 180.17 | aspirin",
        "MW > 35.05 and mw < 35.07 | methanol-d3",
        "formula in (\"C9H8O4\", \"C2H3O2-\") | acetate aspirin",
        "hbd = 3 and hba = 3 | D-alanine L-alanine",
        "heavy_atoms <= 4 and not hbd != 0 | acetate",
        "rings = 8 | L-alanine",
        "molecule.rings = 1 | aspirin"
      })
  void filtersNeedNoTableAndShadowNoColumn(String filter, String hits) {
    assertEquals(List.of(hits.split(" ")), ids(molecules, contains("C").filter(filter)));
  }

  @Test
  void pagesFollowAComputedOrderAndShowItsValue() {
    SearchRequest.Builder request = contains("C").sortBy("mw", true).k(2);
    SearchResult first = molecules.search(request.build());
    assertEquals(List.of("aspirin", "D-alanine"), ids(first));
    assertEquals(180.16, (double) first.hits().get(0).metadata().asMap().get("mw"), 0.01);
    assertEquals(
        List.of("L-alanine", "acetate"),
        ids(molecules, request.cursor(first.cursor().orElseThrow())));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInchiKeyFindsItsMoleculeWithOrWithoutAnIndex(boolean indexed) {
    molecules.index(IndexRequest.of().inchiKeys(indexed).train(false).build());
    assertEquals(indexed, molecules.info().inchiKeys());
    SearchResult result =
        molecules.search(SearchRequest.of(Query.inchiKey("QNAYBMKLOCPYGJ-REOHCLBHSA-N")).build());
    assertEquals(List.of("L-alanine"), ids(result));
    assertEquals(indexed ? 2 : 5, result.verified());
    assertEquals(
        List.of("D-alanine", "L-alanine"),
        ids(molecules, SearchRequest.of(Query.inchiKey("QNAYBMKLOCPYGJ"))));
  }
}

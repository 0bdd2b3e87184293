package io.kindred.index;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The modes {@code similar} and {@code tanimoto} on a few molecules. */
class SimilarSearchTest {
  private static final String[] MOLECULES = {
    "CC(=O)Oc1ccccc1C(=O)O aspirin",
    "OC(=O)c1ccccc1O salicylic-acid",
    "Cn1cnc2c1c(=O)n(C)c(=O)n2C caffeine",
    "Cn1cnc2c1c(=O)[nH]c(=O)n2C theobromine",
    "CCO ethanol",
    "CCCO propanol"
  };

  @TempDir Path folder;

  @Test
  void anUntrainedCollectionRanksWellAndWarnsOfNothing() {
    try (KindredCollection drugs = TestCollections.ofSmiles(folder, MOLECULES)) {
      SearchResult result =
          drugs.search(SearchRequest.of(Query.smiles("O=c1n(C)c2ncn(C)c2c(=O)n1C")).k(3).build());
      assertEquals(List.of("caffeine", "theobromine"), TestCollections.ids(result).subList(0, 2));
      assertEquals(List.of(), result.warnings());
      assertEquals(1, result.hits().get(0).score().orElseThrow());
      assertEquals(0, result.hits().get(0).distance());
      Hit second = result.hits().get(1);
      assertEquals(1 - second.distance(), second.score().orElseThrow(), 1e-9);
      assertTrue(second.score().orElseThrow() > 0.3, result.toString());
    }
  }

  /** The values are RDKit's, for unfolded Morgan fingerprints of radius 2 without counts. */
  @ParameterizedTest
  @CsvSource({
    "aspirin, salicylic-acid, 0.4667",
    "caffeine, theobromine, 0.5294",
    "ethanol, propanol, 0.5556"
  })
  void tanimotoIsThatOfMorganFingerprints(String query, String nearest, double similarity) {
    try (KindredCollection drugs = TestCollections.ofSmiles(folder, MOLECULES)) {
      Hit hit =
          drugs.search(SearchRequest.of(Query.id(query)).mode(Mode.TANIMOTO).build()).hits().get(1);
      assertEquals(nearest, hit.id());
      assertEquals(similarity, hit.score().orElseThrow(), 1e-4);
      assertTrue(hit.verified());
    }
  }

  @Test
  void anEncoderForEditDistanceLeavesSimilarToTheDefault() {
    try (KindredCollection drugs = TestCollections.ofSmiles(folder, MOLECULES)) {
      drugs.reindex(
          IndexRequest.of().retrain(TrainingRequest.of().task("edit").steps(0).build()).build());
      SearchRequest.Builder request = SearchRequest.of(Query.id("aspirin"));
      assertTrue(drugs.search(request.build()).hits().get(0).score().isPresent());
      assertTrue(drugs.search(request.encoder("edit").build()).hits().get(0).score().isEmpty());
    }
  }
}

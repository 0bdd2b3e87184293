package io.kindred.index;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.storage.Metadata;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(TestSeed.class)
class PairsTest {
  @TempDir static Path folder;
  private static KindredCollection collection;

  /** Short chains over few atoms, so that many are near or the same; in three segments. */
  @BeforeAll
  static void fill() {
    Random random = TestSeed.random();
    List<String> pieces = List.of("C", "C", "N", "C(O)", "[C@H](F)", "[C@@H](F)", "c1ccccc1");
    collection = KindredCollection.openOrCreate(folder);
    for (int part = 0; part < 3; part++) {
      IndexRequest.Builder request = IndexRequest.of().train(false);
      for (int i = 0; i < 30; i++) {
        StringBuilder smiles = new StringBuilder("C");
        random.ints(random.nextInt(4), 0, pieces.size()).forEach(p -> smiles.append(pieces.get(p)));
        smiles.append(random.nextInt(5) == 0 ? "C.Cl" : "C");
        request.graph(
            "m" + random.nextInt(200),
            Smiles.parse(smiles.toString()),
            Metadata.of(Map.of("n", i)));
      }
      collection.index(
          request
              .graph("empty" + part, Graph.undirected().build(), Metadata.of(Map.of("n", 0)))
              .build());
    }
  }

  @AfterAll
  static void close() {
    collection.close();
  }

  @ParameterizedTest
  @CsvSource({
    "SAME,,",
    "SAME,,SALT",
    "SAME,,STEREO",
    "TANIMOTO,0,",
    "TANIMOTO,0.5,",
    "TANIMOTO,0.7,",
    "TANIMOTO,1,",
    "EDIT,2,",
    "SIMILAR,0.4,"
  })
  void thePairsAreThoseOfOneSearchForEachItem(Mode mode, Double distance, Ignore ignored) {
    String filter = "n < 27";
    Map<List<String>, Double> expected = new HashMap<>();
    for (Item item : collection.list(ListRequest.of().filter(filter).build()).items()) {
      SearchRequest.Builder search =
          SearchRequest.of(Query.id(item.id())).mode(mode).filter(filter).all();
      Optional.ofNullable(distance).ifPresent(search::maxDistance);
      Optional.ofNullable(ignored).ifPresent(search::ignore);
      for (Hit hit : collection.search(search.build()).hits()) {
        if (!hit.id().equals(item.id())) {
          expected.merge(
              Stream.of(item.id(), hit.id()).sorted().toList(), hit.distance(), Math::min);
        }
      }
    }
    PairsRequest.Builder request = PairsRequest.of(mode).filter(filter);
    Optional.ofNullable(distance).ifPresent(request::maxDistance);
    Optional.ofNullable(ignored).ifPresent(request::ignore);
    Map<List<String>, Double> found = new HashMap<>();
    PairsSummary summary =
        collection.pairs(
            request.build(),
            pair -> assertNull(found.put(List.of(pair.a(), pair.b()), pair.distance())));
    assertFalse(expected.isEmpty());
    assertEquals(expected, found);
    assertEquals(List.of(), summary.undecided());

    List<Set<String>> groups = new ArrayList<>();
    for (List<String> pair : expected.keySet()) {
      Set<String> joined = new TreeSet<>(pair);
      groups.stream().filter(group -> !Collections.disjoint(group, pair)).forEach(joined::addAll);
      groups.removeIf(joined::containsAll);
      groups.add(joined);
    }
    assertEquals(
        Set.copyOf(groups.stream().map(List::copyOf).toList()), Set.copyOf(summary.clusters()));
  }

  @Test
  void aModeWithoutDefinitePairsIsRefused() {
    for (Mode mode : List.of(Mode.CONTAINS, Mode.EDIT, Mode.LINEAGE)) {
      assertThrows(
          InvalidRequestException.class,
          () -> collection.pairs(PairsRequest.of(mode).build(), pair -> {}));
    }
  }

  @Test
  void theFamiliesOfModelsAreClusters(@TempDir Path root) throws IOException {
    try (KindredCollection models =
        KindredCollection.open(StoredFormatsTest.unpack("models-2", root))) {
      models.index(IndexRequest.of(root.resolve("run-4.safetensors")).idPrefix("copy-").build());
      assertEquals(
          List.of(List.of("copy-run-4.safetensors", "run-4.safetensors")),
          models.pairs(PairsRequest.of(Mode.LINEAGE).build(), pair -> {}).clusters());
    }
  }
}

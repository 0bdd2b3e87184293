package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.Decision;
import io.kindred.index.match.Effort;
import io.kindred.index.match.MatchRules;
import io.kindred.index.match.PatternMatcher;
import io.kindred.index.match.SameMatcher;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.chem.CdkStereo;
import io.kindred.storage.graph.chem.MolfileWriter;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.query.QueryCodec;
import io.kindred.storage.graph.query.QueryPattern;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small files and queries whose right answers are RDKit's, with and without the index. */
class ChemistryCasesTest {
  private static final Map<String, KindredCollection> COLLECTIONS = new HashMap<>();

  @TempDir static Path folder;

  @AfterAll
  static void close() {
    COLLECTIONS.values().forEach(KindredCollection::close);
  }

  private static byte[] bytes(String name) {
    try (InputStream in = ChemistryCasesTest.class.getResourceAsStream("molecules/" + name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static KindredCollection of(String name) {
    return COLLECTIONS.computeIfAbsent(
        name,
        unused -> {
          KindredCollection collection = KindredCollection.openOrCreate(folder.resolve(name));
          collection.index(
              IndexRequest.of().file(name, bytes(name)).train(false).strict(true).build());
          return collection;
        });
  }

  /**
   * A file's name, SMILES, or SMARTS after "smarts "; options are modes, stereo and differences.
   */
  private static SearchRequest.Builder request(String query, String options) {
    SearchRequest.Builder request =
        SearchRequest.of(
            query.endsWith(".mol")
                ? Query.file(query, bytes(query))
                : query.startsWith("smarts ")
                    ? Query.smarts(query.substring(7))
                    : Query.smiles(query));
    List<String> words = options == null ? List.of() : List.of(options.split(" "));
    request.mode(
        words.contains("same")
            ? Mode.SAME
            : words.contains("inside") ? Mode.INSIDE : Mode.CONTAINS);
    request.ignore(
        Arrays.stream(Ignore.values()).filter(i -> words.contains("-" + i)).toArray(Ignore[]::new));
    return request.stereo(words.contains("stereo")).all();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "molecules/searches.tsv", delimiter = '\t', numLinesToSkip = 1)
  void finds(String corpus, String query, String options, String hits) {
    Set<String> expected = hits == null ? Set.of() : Set.of(hits.split(" "));
    SearchResult result = of(corpus).search(request(query, options).build());
    assertEquals(expected, Set.copyOf(ids(result)));
    assertEquals(List.of(), result.warnings());
    assertEquals(expected, Set.copyOf(ids(of(corpus), request(query, options).exhaustive(true))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '\t',
      value = {
        "v3000-position.mol\t\tposition variation",
        "Cl*.c1ccccc1 |m:1:2.3.4|\t\tposition variation",
        "OC1CCC1 |LN:1:1.3.2.4|\t\tlink nodes",
        "smarts CCO>>CC=O\t\ta reaction",
        "smarts CO\t-tautomer\ttautomers need a plain molecule",
        "CO\t-salt\tignoring salt applies to the mode same",
        "CO\tsame stereo\tsame heeds it anyway"
      })
  void refusesByName(String query, String options, String cause) {
    RuntimeException refusal =
        assertThrows(RuntimeException.class, () -> ids(of("arenes.smi"), request(query, options)));
    assertTrue(refusal.getMessage().contains(cause), refusal.getMessage());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '\t',
      value = {
        "alias.mol\t\t'OMe' is not expanded",
        "*c1ccccc1 |$OMe;;;;;;$|\t\t'OMe' is not expanded",
        "atom-list.mol\tinside\tonly an exact search in the mode contains",
        "CC=[C@]=CC\tstereo\tsome of the query's stereo is not read",
        "smarts [#1]\t\ta hydrogen by itself"
      })
  void warnsByName(String query, String options, String cause) {
    String warnings =
        of("arenes.smi").search(request(query, options).build()).warnings().toString();
    assertTrue(warnings.contains(cause), warnings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '\t',
      value = {
        "two.sdf\tsdf-L\tC[C@H](N)C(=O)O",
        "two.sdf\tsdf-Z\tC/C=C\\C(=O)[O-].[Na+]",
        "forms.smi\topen-macrocycle\tC1CCCC=CCCCC1",
        "forms.smi\tchiral-by-deuterium\t[2H][C@H](F)Cl",
        "racemate.smi\tracemate\tC[C@H](O)[C@H](C)N |&1:1,3|",
        "enantiomers.jsonl\tD-ala\tC[C@@H](N)C(=O)O",
        "aromatic-sulfone.smi\tmethylbenzisothiazole-dioxide\tCC1=NS(=O)(=O)c2ccccc12",
        "dative.smi\tcisplatin\tN->[Pt](<-N)(Cl)Cl",
        "v3000-dative.mol\t\tN->[Pt]Cl"
      })
  void whatGoesInComesOut(String corpus, String id, String smiles) {
    Hit hit = of(corpus).search(request(smiles, "same").build()).hits().get(0);
    assertTrue(id == null || id.equals(hit.id()), hit.id());
    Item item = of(corpus).get(hit.id()).orElseThrow();
    assertEquals(item.smiles(), hit.smiles());
    Graph graph = item.graph().orElseThrow();
    Query molfile = Query.file("back.mol", MolfileWriter.write(graph, "back").getBytes(UTF_8));
    for (Query back :
        List.of(
            Query.smiles(hit.smiles().orElseThrow()), Query.smiles(Smiles.write(graph)), molfile)) {
      assertEquals(List.of(hit.id()), ids(of(corpus), SearchRequest.of(back).mode(Mode.SAME)));
    }
  }

  @Test
  void dataFieldsMayHoldAnything() {
    assertEquals(1, of("embedded.sdf").info().items());
    assertEquals(
        Map.of("mw", 46.07, "DT12", 78.4, "bp", 78L, "note", "> 10 <uM> at pH 7"),
        of("fields.sdf").get("CCO").orElseThrow().metadata().asMap());
  }

  @ParameterizedTest
  @ValueSource(strings = {"not-list.mol", "h-count.mol", "[2H]C([H])[C@H](N)F", "*C |$AH_p;$|"})
  void aShardGetsTheWholeQuery(String text) {
    Graph query = request(text, null).build().query.asGraph();
    Graph stored = GraphCodec.decode(GraphCodec.encode(query), 0);
    assertEquals(query, QueryCodec.decode(stored, QueryCodec.encode(query)));
  }

  @Test
  void stereoThatWasNeverRecordedLeavesAMatchUndecided() {
    byte[] stored = GraphCodec.encode(CdkStereo.withUnrecorded(Smiles.parse("CC(N)C(=O)O")));
    Effort effort = new Effort(Deadline.NONE);
    Function<String, Decision> contains =
        query ->
            new PatternMatcher(QueryPattern.of(Smiles.parseQuery(query)), false, true)
                .test(stored, 0, effort);
    assertEquals(Decision.UNRECORDED, contains.apply("C[C@H](N)C=O"));
    assertEquals(Decision.YES, contains.apply("CC(N)C=O"));
    assertEquals(Decision.NO, contains.apply("C[C@H](N)C#N"));
    SameMatcher same = new SameMatcher(Smiles.parse("CC(N)C(=O)O"), MatchRules.USUAL);
    assertEquals(Decision.UNRECORDED, same.test(stored, 0, effort));
  }
}

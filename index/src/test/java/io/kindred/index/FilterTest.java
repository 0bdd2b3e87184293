package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.chem.Smiles;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
  @TempDir static Path folder;
  private static KindredCollection collection;

  @BeforeAll
  static void fill() {
    Map<String, Map<String, Object>> items =
        Map.of(
            "a", Map.of("logP", 1, "source", "zinc", "big", (1L << 60) + 1, "in stock", true),
            "b", Map.of("logP", 2.5, "source", "nci", "big", 1L << 60, "tags", List.of("x", "y")),
            "c", Map.of("LOGP", -0.0, "source", "it's", "in stock", false, "tags", List.of("y")),
            "d", Map.of("logP", "high", "note", "x".repeat(40_000)),
            "e", Map.of());
    IndexRequest.Builder request = IndexRequest.of();
    Map<String, String> made =
        Map.of(
            "a", "2024-03-01T12:00:00+05:30",
            "b", "2024-03-01T09:30:00Z",
            "c", "2024-02-29T23:30-1000",
            "d", "2024-03-01T01:00:00+02");
    items.forEach(
        (id, values) -> {
          Metadata when = Metadata.of(Collections.singletonMap("made", made.get(id)));
          request.graph(id, Smiles.parse("C"), Metadata.of(values).with(when));
        });
    collection = KindredCollection.openOrCreate(folder);
    collection.index(request.build());
  }

  @AfterAll
  static void close() {
    collection.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "logp < 2.5 | ac",
        "LogP <= 2.5 | abc",
        "logp>1 | b",
        "logp >= 1e0 | ab",
        "logp = 0 | c",
        "logp != 1 | bc",
        "not logp = 1 | bcde",
        "logp = \"high\" | d",
        "logp in (1.0, 'high') | ad",
        "logp < 3 and not source in (\"zinc\", \"nci\") | c",
        "source not in ('zinc') | bcde",
        "source = 'it\\'s' | c",
        "source > 'm' | ab",
        "logp = 1 or logp = 0 and source = 'nci' | a",
        "(logp = 1 OR logp = 2.5) AND source = 'nci' | b",
        "`in stock` = true | a",
        "`in stock` != true | c",
        "big > 1152921504606846976 | a",
        "tags = 'x' | b",
        "tags != 'x' | c",
        "note > 'xx' | d",
        "tags exists | bc",
        "logp not exists | e",
        "source starts with 'n' | b",
        "source not starts with 'z' | bcde",
        "id in ('a', 'e', 'z') | ae",
        "_id >= 'd' | de",
        "id != 1 | abcde",
        "id starts with 'c' | c",
        "formula starts with 'CH' and id < 'b' | a",
        "made < '2024-03-01T09:00:00Z' | ad",
        "made >= '2024-03-01T11:00+02:00' | bc",
        "made = '2024-03-01 09:30:00.000' | bc",
        "made != '2024-03-01T09:30Z' | ad",
        "made >= '2024-03-01' | abc",
        "made < '2024-03' | d",
        "made starts with '2024-03-01' | abd"
      })
  void passes(String filter, String expected) {
    assertEquals(expected, String.join("", ids(collection, contains("C").filter(filter))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "weight < 3 | no item has metadata named 'weight'; they have big, in stock, logp",
        "source = zinc | at character 10: expected a number, true, false, or text in quotes",
        "logp < | at its end: expected a number",
        "(logp < 3 | expected ')'",
        "logp < 3 logp | expected 'and' or 'or'",
        "source = 'zinc | the quote is never closed",
        "logp ! 3 | expected one of"
      })
  void refuses(String filter, String message) {
    var error =
        assertThrows(
            InvalidRequestException.class, () -> ids(collection, contains("C").filter(filter)));
    assertTrue(error.getMessage().contains(message), error.getMessage());
  }

  @Test
  void aLongTextIsABoundLikeAnyOther() {
    String text = "'" + "x".repeat(40_000) + "'";
    assertEquals(List.of("d"), ids(collection, contains("C").filter("note <= " + text)));
    assertEquals(List.of(), ids(collection, contains("C").filter("note != " + text)));
    assertEquals(5, ids(collection, contains("C").filter("id < " + text)).size());
  }

  @Test
  void hugeFiltersAreRefusedCleanly() {
    for (String filter : List.of("(".repeat(100_000), "logp = 1 or ".repeat(2000) + "logp = 2")) {
      assertThrows(
          InvalidRequestException.class, () -> ids(collection, contains("C").filter(filter)));
    }
  }

  @Test
  void sortingComesBeforeTheLimitAndPutsMissingValuesLast() {
    assertEquals(
        List.of("c", "a", "b", "d", "e"), ids(collection, contains("C").sortBy("logp", false)));
    assertEquals(
        List.of("d", "a", "b", "c", "e"), ids(collection, contains("C").sortBy("made", false)));
    assertEquals(List.of("d", "b"), ids(collection, contains("C").sortBy("logp", true).k(2)));
  }
}

package io.kindred.storage.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fixtures were written by DuckDB 1.4.4, from the statements in {@code fixtures/parquet.sql}.
 */
class ParquetTest {
  private static byte[] bytes(String name) throws IOException {
    try (InputStream in = ParquetTest.class.getResourceAsStream("fixtures/" + name + ".parquet")) {
      return in.readAllBytes();
    }
  }

  private static List<GraphRecord> records(Source source) {
    List<GraphRecord> records = new ArrayList<>();
    GraphFiles.read(source, ReadOptions.DEFAULT, record -> records.add(record.parse()));
    return records;
  }

  @Test
  void columnsKeepTheirTypes() throws IOException {
    Table table = Tables.read(Source.of("t.parquet", bytes("types")), ReadOptions.DEFAULT);
    assertEquals(
        "{code=007, note=NA, logp=1.2, price=12.34, wide=1.2345678901234567E19, count=9007199254740993,"
            + " unsigned=18446744073709551615, oral=true, day=1899-03-06, local=2024-03-01T12:00:00,"
            + " moment=2024-03-01T10:00:00.250Z, time=09:30, key=123e4567-e89b-12d3-a456-426614174000,"
            + " tags=[x, y], assay.name=hERG, assay.ic50=0.5, limits.low=1}",
        table.byId().get("# a").toString());
    assertEquals("007", table.byId().get("# a").asMap().get("code"));
    assertEquals(Map.of("tags", List.of()), table.byId().get("b").asMap());
    assertEquals(List.of("column 'blob' holds bytes, which are left out"), table.notes());
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4"})
  void moleculesAreReadFromEveryRowGroup(String codec, @TempDir Path folder) throws IOException {
    List<GraphRecord> records = records(Source.of(Files.write(folder.resolve("m"), bytes(codec))));
    assertEquals(5000, records.size());
    GraphRecord last = records.get(4999);
    assertEquals(
        List.of("m4999", "CCCCCO", Map.of("n", 4999L)),
        List.of(last.id(), last.smiles(), last.metadata().asMap()));
  }

  @Test
  void aTableOfEdgesGivesItsGraphs() throws IOException {
    List<GraphRecord> graphs = records(Source.of("e.parquet", bytes("edges")));
    assertEquals(List.of(1, 2), graphs.stream().map(graph -> graph.graph().edgeCount()).toList());
    assertEquals(List.of("a, \"b\"", "c", "d"), graphs.get(1).graph().nodeNames());
  }

  @Test
  void damageIsNamed() throws IOException {
    byte[] whole = bytes("snappy");
    byte[] overwritten = whole.clone();
    Arrays.fill(overwritten, 4, 200, (byte) 0);
    for (byte[] damaged : List.of(Arrays.copyOf(whole, whole.length - 1), overwritten)) {
      String message =
          assertThrows(InputException.class, () -> records(Source.of("m.parquet", damaged)))
              .getMessage();
      assertTrue(message.matches("m.parquet.*(truncated|damaged).*"), message);
    }
  }
}

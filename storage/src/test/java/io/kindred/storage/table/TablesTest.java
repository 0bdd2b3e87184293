package io.kindred.storage.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TablesTest {
  private static Table read(String text, ReadOptions options) {
    return Tables.read(Source.of("t.csv", text.getBytes(UTF_8)), options);
  }

  private static Table read(String text) {
    return read(text, ReadOptions.DEFAULT);
  }

  private static List<Object> column(Table table, String name) {
    return table.byId().values().stream()
        .map(row -> row.asMap().getOrDefault(name, "missing"))
        .toList();
  }

  @Test
  void columnsAreTypedAsAWhole() {
    Table table =
        read(
            """
            id,count,mass,code,region,active,ic50,note
            007,1,2,12,NA,TRUE,5,"two
            lines"
            1.0,NA,2.5,034,EU,false,>100,"a ""b""\"
            x,3,,56,12,,7,
            """);
    assertEquals(List.of("007", "1.0", "x"), List.copyOf(table.byId().keySet()));
    assertEquals(List.of(1L, "missing", 3L), column(table, "count"));
    assertEquals(List.of(2.0, 2.5, "missing"), column(table, "mass"));
    assertEquals(List.of("12", "034", "56"), column(table, "code"));
    assertEquals(List.of("NA", "EU", "12"), column(table, "region"));
    assertEquals(List.of(true, false, "missing"), column(table, "active"));
    assertEquals(List.of(5L, ">100", 7L), column(table, "ic50"));
    assertEquals(List.of("two\nlines", "a \"b\"", "missing"), column(table, "note"));
    assertEquals(List.of("column 'ic50': cells that are not numbers stay text: 1"), table.notes());
  }

  @Test
  void anAmbiguousNumberFollowsTheTableAndIsNoted() {
    Table german = read("id;a;b\nx;1,234;0,5\n");
    assertEquals(List.of(1.234), column(german, "a"));
    assertTrue(
        german.notes().get(0).contains("'1,234' was read as 1.234"), german.notes().toString());
    assertEquals(List.of(1234L), column(read("id,a\nx,\"1,234\"\n"), "a"));
    assertEquals(List.of(), read("id,a\nx,1.234\n").notes());
  }

  @Test
  void theHeaderIsFoundBelowATitleWithoutAnyKnownName() {
    Table table = read("Results\n\nrun,loss,loss\nr1,0.5,1\nr2,0.25,2\n");
    assertEquals(List.of("loss", "loss_2"), table.columns());
    assertEquals(List.of(0.5, 0.25), column(table, "loss"));
  }

  @Test
  void optionsChooseTheIdAndLabelColumns() {
    Table table =
        read("a,b,c\n1,x,3\n", ReadOptions.DEFAULT.withIdColumn("B").withLabelColumn("c"));
    assertEquals(Map.of("x", Metadata.of(Map.of("c", 3))), table.byId());
    ReadOptions wrong = ReadOptions.DEFAULT.withIdColumn("d");
    assertEquals(
        "t.csv: there is no column 'd'; the columns are 'a', 'b'",
        assertThrows(InputException.class, () -> read("a,b\n1,2\n", wrong)).getMessage());
  }

  @Test
  void anEndlessRowIsRefused() {
    String table = "id;y\na;1\n" + "b;".repeat(20_000);
    assertEquals(
        "t.csv:3: a row has more than 16384 cells",
        assertThrows(InputException.class, () -> read(table)).getMessage());
  }

  @Test
  void anIdMayRepeatOnlyWithTheSameValues() {
    assertEquals(1, read("id,y\na,1\na,1\n").byId().size());
    assertEquals(
        "t.csv:3", assertThrows(InputException.class, () -> read("id,y\na,1\na,2\n")).place());
  }
}

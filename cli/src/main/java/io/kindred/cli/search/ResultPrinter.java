package io.kindred.cli.search;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.FacetTables;
import io.kindred.cli.common.TextTable;
import io.kindred.eval.trec.TrecFormat;
import io.kindred.index.Hit;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.SearchResult;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.table.CsvCells;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Prints search results in one of the output formats, and their warnings on standard error. */
public final class ResultPrinter {
  enum Style {
    TEXT,
    JSON,
    CSV,
    TREC
  }

  private static final int METADATA_WIDTH = 100;
  private static final int LONGEST_CURSOR_SHOWN = 400;

  private final Console console;
  private final Style style;
  private final boolean counts;
  private final boolean matches;
  private final boolean batch;
  private final Set<String> warned = new HashSet<>();
  private boolean headed;

  /** Whether CSV has a column of node names, which the first result decides. */
  private boolean namesNodes;

  ResultPrinter(Console console, Style style, SearchFlags flags, boolean batch) {
    this.console = console;
    this.style = style;
    counts = flags.count;
    matches = flags.matches != null;
    if (matches && style == Style.TREC) {
      throw new InvalidRequestException("a TREC run has no place for --matches");
    }
    if (!flags.facets.isEmpty() && style != Style.JSON && (batch || style != Style.TEXT)) {
      throw new InvalidRequestException("--facets needs --json, or the table of a single query");
    }
    this.batch = batch;
  }

  void print(String query, SearchResult result) {
    switch (style) {
      case TEXT -> text(query, result);
      case JSON -> json(query, result);
      case CSV -> csv(query, result);
      case TREC -> trec(query, result);
    }
    if (style == Style.TEXT && !result.facets().isEmpty()) {
      console.print("");
      FacetTables.print(result.facets(), console);
    }
    result.warnings().stream().filter(warned::add).forEach(console::warn);
    if (!result.complete()) {
      console.warn(
          (batch ? "query " + query + ": " : "")
              + "the search is incomplete, so hits may be missing; allow a longer --timeout");
    }
  }

  private void text(String query, SearchResult result) {
    if (counts) {
      console.print((batch ? Console.printable(query) + "\t" : "") + result.total());
    } else if (batch && matches) {
      for (Hit hit : result.hits()) {
        StringJoiner line = new StringJoiner("\t").add(Console.printable(query));
        line.add(Console.printable(hit.id())).add(matchCount(hit));
        hit.mappings().forEach(mapping -> line.add(TextTable.format(mapping)));
        console.print(line.toString());
      }
    } else if (batch) {
      StringJoiner line = new StringJoiner("\t").add(Console.printable(query));
      result.hits().forEach(hit -> line.add(Console.printable(hit.id())));
      console.print(line.toString());
    } else {
      table(result).printTo(console);
      printMappings(result);
      console.tell(summary(result));
      result
          .cursor()
          .filter(cursor -> cursor.length() <= LONGEST_CURSOR_SHOWN)
          .ifPresent(cursor -> console.tell("Next page: --cursor " + cursor));
    }
  }

  private void printMappings(SearchResult result) {
    TextTable table = new TextTable("id", "mapping", "names");
    for (Hit hit : result.hits()) {
      for (int i = 0; i < hit.mappings().size(); i++) {
        List<Integer> mapping = hit.mappings().get(i);
        table.add(
            hit.id(),
            mapping,
            hit.mappingNames().isEmpty() ? "" : nodes(mapping, hit.mappingNames().get(i)));
      }
    }
    if (result.hits().stream().anyMatch(hit -> !hit.mappings().isEmpty())) {
      console.print("");
      table.printTo(console);
    }
  }

  private static String matchCount(Hit hit) {
    return hit.matchCount().isEmpty()
        ? ""
        : (hit.matchCountIsExact() ? "" : ">=") + hit.matchCount().getAsLong();
  }

  public static TextTable table(SearchResult result) {
    TextTable table =
        new TextTable(
            "id", "distance", "score", "matches", "verdict", "smiles", "names", "metadata");
    for (Hit hit : result.hits()) {
      String metadata = TextTable.format(hit.metadata());
      boolean nearMiss = result.mode() == Mode.CONTAINS && !hit.verified();
      boolean upperBound = !hit.verified() && !hit.mapping().isEmpty();
      table.add(
          hit.id(),
          (upperBound ? "<=" : "") + TextTable.format(hit.distance()),
          hit.score().isPresent() && hit.relation().isEmpty()
              ? "%.3f".formatted(hit.score().getAsDouble())
              : "",
          matchCount(hit),
          hit.relation()
              .map(relation -> relation.verdict().toString())
              .orElse(nearMiss ? "not verified" : ""),
          hit.smiles().orElse(""),
          hit.names().isEmpty() ? "" : shortened(nodes(hit.mapping(), hit.names())),
          shortened(metadata));
    }
    return table;
  }

  private static String shortened(String cell) {
    return cell.length() > METADATA_WIDTH ? cell.substring(0, METADATA_WIDTH) + "..." : cell;
  }

  /** Nodes by their names, or else their numbers; a dash stands for no node. */
  static String nodes(List<Integer> numbers, List<String> names) {
    StringJoiner text = new StringJoiner(",");
    for (int i = 0; i < numbers.size(); i++) {
      boolean named = !names.isEmpty() && !names.get(i).isEmpty();
      text.add(named ? names.get(i) : numbers.get(i) < 0 ? "-" : numbers.get(i).toString());
    }
    return text.toString();
  }

  private static String summary(SearchResult result) {
    int shown = result.hits().size();
    String hits = shown == 1 ? "1 hit" : shown == 0 ? "No hits" : shown + " hits";
    if (result.total() > shown) {
      hits += (result.totalIsExact() ? " of " : " of at least ") + result.total();
    }
    return hits + " (" + result.mode() + ", " + result.took().toMillis() + " ms)";
  }

  private void json(String query, SearchResult result) {
    Map<String, @Nullable Object> reply =
        batch ? JsonText.object("query", query) : JsonText.object();
    reply.putAll(Replies.search(result));
    console.printJson(reply);
  }

  private void csv(String query, SearchResult result) {
    if (!headed) {
      headed = true;
      namesNodes = result.hits().stream().anyMatch(hit -> !hit.names().isEmpty());
      console.print(
          counts
              ? "query,count"
              : "query,rank,id,distance,verified,verdict,smiles,metadata"
                  + (matches ? ",matchCount,matchCountExact,mappings" : "")
                  + (namesNodes ? ",names" : ""));
    }
    if (counts) {
      console.print(CsvCells.of(query) + "," + result.total());
    }
    int rank = 0;
    for (Hit hit : result.hits()) {
      StringJoiner row =
          new StringJoiner(",").add(CsvCells.of(query)).add(Integer.toString(++rank));
      row.add(CsvCells.of(hit.id())).add(JsonText.number(hit.distance()));
      row.add(Boolean.toString(hit.verified()));
      row.add(hit.relation().map(relation -> relation.verdict().toString()).orElse(""));
      row.add(CsvCells.of(hit.smiles().orElse(""))).add(CsvCells.of(JsonText.of(hit.metadata())));
      if (matches) {
        row.add(Long.toString(hit.matchCount().orElseThrow()));
        row.add(Boolean.toString(hit.matchCountIsExact()));
        row.add(CsvCells.of(JsonText.of(hit.mappings())));
      }
      if (namesNodes) {
        row.add(hit.names().isEmpty() ? "" : CsvCells.of(JsonText.of(hit.names())));
      } else if (!hit.names().isEmpty() && warned.add("names")) {
        console.warn("the names of nodes have no column; --json has them");
      }
      console.print(row.toString());
    }
  }

  /** The score falls with the rank, because evaluation tools reorder tied scores. */
  private void trec(String query, SearchResult result) {
    int rank = 0;
    for (Hit hit : result.hits()) {
      rank++;
      int score = result.hits().size() + 1 - rank;
      console.print(
          "%s Q0 %s %d %d kindred"
              .formatted(TrecFormat.token(query), TrecFormat.token(hit.id()), rank, score));
    }
  }
}

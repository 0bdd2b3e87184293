package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.kindred.index.Hit;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Item;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.SearchResult;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.index.json.SdfRecords;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.table.CsvCells;
import io.kindred.storage.text.Words;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes pages of hits to a response as they come. The status is sent long before the end is known,
 * so a download that lacks hits says so in its last line, which stays with the saved file.
 */
final class Download {
  /** The values of {@code ?format=}. */
  enum Format {
    JSONL("application/x-ndjson", "jsonl"),
    CSV("text/csv; charset=utf-8", "csv"),
    SMILES("chemical/x-daylight-smiles; charset=utf-8", "smi"),
    SDF("chemical/x-mdl-sdfile; charset=utf-8", "sdf");

    private final String type;
    private final String extension;

    Format(String type, String extension) {
      this.type = type;
      this.extension = extension;
    }
  }

  private static final List<String> COLUMNS =
      List.of("id", "distance", "verified", "verdict", "smiles");
  private static final int MOST_NAMED = 100;
  private static final Pattern LINE_BREAK = Pattern.compile("\\R|\\p{Cc}");

  private final Context context;
  private final KindredCollection collection;
  private final Format format;
  private final List<String> names;
  private final boolean stereoInGraphs;
  private final Set<String> gaps = new LinkedHashSet<>();
  private final List<String> unwritten = new ArrayList<>();
  private long unwrittenCount;

  /** Whether CSV has a column of node names, which the first page decides. */
  private boolean namesNodes;

  private @Nullable Writer out;

  Download(
      Context context, KindredCollection collection, Format format, Optional<List<String>> fields) {
    this.context = context;
    this.collection = collection;
    this.format = format;
    if ((format == Format.SMILES || format == Format.SDF) && collection.kind() == Kind.MODELS) {
      throw new InvalidRequestException(
          "models have no SMILES or molfile; choose the format jsonl or csv");
    }
    stereoInGraphs = format != Format.SDF || collection.info().format() >= 2;
    names =
        format == Format.CSV
            ? fields
                .map(chosen -> chosen.stream().map(MetadataFields::key).distinct().toList())
                .orElseGet(() -> collection.info().metadataNames())
            : List.of();
  }

  boolean hasBegun() {
    return out != null;
  }

  void write(SearchResult page) {
    if (format != Format.JSONL && page.hits().stream().anyMatch(h -> h.matchCount().isPresent())) {
      throw new InvalidRequestException("only the format jsonl has a place for matches");
    }
    namesNodes |= out == null && page.hits().stream().anyMatch(hit -> !hit.names().isEmpty());
    try {
      Writer lines = out();
      for (Hit hit : page.hits()) {
        lines.write(
            switch (format) {
              case JSONL -> JsonText.of(Replies.hit(hit, page.mode())) + "\n";
              case CSV -> csv(hit);
              case SMILES -> smiles(hit);
              case SDF -> sdf(hit);
            });
      }
      lines.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (!page.complete()) {
      markIncomplete(
          "the search ran out of time or left items undecided; allow a longer timeoutMs");
    }
  }

  private Writer out() throws IOException {
    if (out == null) {
      context.contentType(format.type);
      context.header(
          "Content-Disposition", "attachment; filename=\"hits." + format.extension + "\"");
      out = new BufferedWriter(new OutputStreamWriter(context.res().getOutputStream(), UTF_8));
      if (format == Format.CSV) {
        Stream<String> own = names.stream().map(n -> COLUMNS.contains(n) ? "metadata." + n : n);
        Stream<String> last =
            namesNodes
                ? Stream.of(names.contains("names") ? "hit.names" : "names")
                : Stream.empty();
        out.write(
            row(Stream.of(COLUMNS.stream(), own, last).flatMap(part -> part).map(CsvCells::of)));
      }
    }
    return out;
  }

  private String csv(Hit hit) {
    List<String> cells = new ArrayList<>();
    cells.add(CsvCells.of(hit.id()));
    cells.add(JsonText.number(hit.distance()));
    cells.add(Boolean.toString(hit.verified()));
    cells.add(hit.relation().map(relation -> relation.verdict().toString()).orElse(""));
    cells.add(CsvCells.of(hit.smiles().orElse("")));
    Map<String, Object> values = new HashMap<>();
    hit.metadata()
        .asMap()
        .forEach((name, value) -> values.merge(MetadataFields.key(name), value, List::of));
    names.forEach(name -> cells.add(cell(values.remove(name))));
    if (!values.isEmpty()) {
      markIncomplete("some metadata has no column; the format jsonl has it all");
    }
    if (namesNodes) {
      cells.add(cell(hit.names().isEmpty() ? null : hit.names()));
    } else if (!hit.names().isEmpty()) {
      markIncomplete("the names of nodes have no column; the format jsonl has them");
    }
    return row(cells.stream());
  }

  private static String cell(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    String text = value instanceof String plain ? plain : JsonText.of(value);
    return value instanceof Number ? text : CsvCells.of(text);
  }

  private static String row(Stream<String> cells) {
    return cells.collect(Collectors.joining(",", "", "\n"));
  }

  private String smiles(Hit hit) {
    return hit.smiles()
        .map(text -> oneLine(text) + "\t" + oneLine(hit.id()) + "\n")
        .orElseGet(() -> leaveOut(hit));
  }

  private String sdf(Hit hit) {
    try {
      return collection
          .get(hit.id())
          .flatMap(Item::graph)
          .filter(Molecules::isMolecule)
          .map(molecule -> SdfRecords.of(withStereo(molecule, hit), hit))
          .orElseGet(() -> leaveOut(hit));
    } catch (KindredException unwritable) {
      return leaveOut(hit);
    }
  }

  /** Collection format 1 has a molecule's stereo only in its SMILES. */
  private Graph withStereo(Graph molecule, Hit hit) {
    return stereoInGraphs ? molecule : hit.smiles().map(Smiles::parse).orElse(molecule);
  }

  private String leaveOut(Hit hit) {
    if (++unwrittenCount <= MOST_NAMED) {
      unwritten.add(Words.quote(hit.id()));
    }
    return "";
  }

  private static String oneLine(String text) {
    return LINE_BREAK.matcher(text).replaceAll(" ");
  }

  void markIncomplete(String reason) {
    gaps.add(reason);
  }

  void finish() throws IOException {
    if (unwrittenCount > 0) {
      markIncomplete(
          "%,d hits are left out, which the format jsonl has, as they have no %s: %s%s"
              .formatted(
                  unwrittenCount,
                  format == Format.SDF ? "molfile" : "SMILES",
                  String.join(", ", unwritten),
                  unwrittenCount > unwritten.size() ? ", ..." : ""));
    }
    String detail = oneLine(String.join(". Also, ", gaps));
    if (!gaps.isEmpty()) {
      out()
          .write(
              switch (format) {
                case JSONL ->
                    JsonText.of(JsonText.object("complete", false, "detail", detail)) + "\n";
                case CSV -> CsvCells.of("# incomplete: " + detail) + "\n";
                case SMILES -> "# incomplete: " + detail + "\n";
                case SDF -> SdfRecords.notice("incomplete", detail);
              });
    }
    out().close();
  }
}

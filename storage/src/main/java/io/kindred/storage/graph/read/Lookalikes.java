package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.chem.SmilesText;
import io.kindred.storage.table.Grid;
import io.kindred.storage.table.parquet.ParquetFile;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Says what a file probably is, if it is in none of the formats. */
public final class Lookalikes {
  private static final Pattern NUMBERS = Pattern.compile("[-+.,;\\deE\\s]++");
  private static final Pattern DIMACS =
      Pattern.compile("p\\s++(?:edge|col|sp|tw|max|min)\\s++\\d.*");
  private static final Pattern XML_ROOT = Pattern.compile("<([A-Za-z][\\w:.-]*+)");
  private static final Pattern CHEMISTRY =
      Pattern.compile("smi|structure|mol|compound|inchi|drug|ligand|chem");

  private static final Pattern OGB_TABLE =
      Pattern.compile("(?:(?:node|edge)-feat|(?:node|graph)-label)\\.csv(?:\\.gz)?");

  private Lookalikes() {}

  /**
   * Why a file is refused that could pass for lines of edges or neighbours, and give a false graph.
   */
  public static Optional<String> ofEdgeLists(Sample sample) {
    List<String> lines = sample.lines();
    String reason = null;
    if (lines.stream().anyMatch(DIMACS.asMatchPredicate())) {
      reason =
          "it looks like DIMACS, which is not read; the two numbers of each 'e' line are an edge list";
    } else if (isMetis(sample)) {
      reason =
          "it looks like a METIS graph, which is not read; convert it to Matrix Market or an edge list";
    } else if (lines.size() > 1
        && lines.get(0).matches("\\S++ \\d++")
        && lines.get(1).matches("\\S++ \\{.*}")) {
      reason =
          "it looks like NetworkX's multiline adjacency list, which is not read; use write_adjlist or write_graphml";
    } else if (lines.size() > 2
        && lines.stream()
            .allMatch(
                line ->
                    line.matches("[01.,;e+\\s]+")
                        && cells(line).size() == lines.size()
                        && cells(line).stream()
                            .allMatch(cell -> cell.matches("[01](?:\\.0*+)?(?:e\\+00)?")))) {
      reason =
          "it looks like an adjacency matrix, which is read only as Matrix Market (scipy.io.mmwrite)";
    } else if (OGB_TABLE.matcher(sample.source().fileName()).matches()) {
      reason =
          "it is a table of an OGB data set; give the folder or zip file that also has edge.csv.gz";
    }
    return Optional.ofNullable(reason);
  }

  /** Refuses such a file, unless the user has named a format. */
  public static void refuse(Sample sample) {
    Optional<String> reason =
        sample.options().format() == null ? ofEdgeLists(sample) : Optional.empty();
    if (reason.isPresent()) {
      throw new InputException(sample.source().name(), reason.get());
    }
  }

  /** The numbers of nodes and edges, then a line of neighbours for each node. */
  private static boolean isMetis(Sample sample) {
    if (!sample.firstLine().matches("\\d{1,9}\\s++\\d{1,9}(?:\\s++[01]{1,3}(?:\\s++\\d++)?)?")) {
      return false;
    }
    List<List<String>> rows = sample.wholeLines().stream().map(Lookalikes::cells).toList();
    if (rows.isEmpty() || rows.stream().skip(1).map(List::size).distinct().count() < 2) {
      return false;
    }
    return sample.hasExtension("graph", "metis")
        || (rows.size() - 1 == Integer.parseInt(rows.get(0).get(0))
            && rows.stream().skip(1).mapToInt(List::size).sum()
                == 2L * Integer.parseInt(rows.get(0).get(1)));
  }

  private static List<String> cells(String line) {
    return Words.split(line.replace(',', ' ').replace(';', ' '), Integer.MAX_VALUE);
  }

  /** The likely cause, and what to do. */
  static String explain(Sample sample) {
    if (sample.source().size() == 0 || (!sample.text().isEmpty() && sample.lines().isEmpty())) {
      return "the file is empty";
    }
    return ofBinary(sample).or(() -> ofEdgeLists(sample)).orElseGet(() -> ofText(sample));
  }

  private static Optional<String> ofBinary(Sample sample) {
    String reason = null;
    if (sample.hasMagic("BZh") || sample.hasMagic("\3757zXZ") || sample.hasMagic("(\265/")) {
      reason = "only gzip and zip are unpacked; unpack this file first, or pipe it in as -";
    } else if (sample.hasMagic("\320\317\021\340")) {
      reason = "an old or encrypted Excel file; save it as .xlsx or CSV";
    } else if (ParquetFile.isMarked(sample)) {
      reason = ofTable(sample).orElse("no graphs were recognised in this Parquet table");
    } else if (sample.hasMagic("PARE")) {
      reason = "an encrypted Parquet file; save it without encryption";
    } else if (sample.hasExtension("onnx")) {
      reason = "an ONNX model is read as a graph only with --format onnx or --format onnx-shapes";
    } else if (sample.isZip()) {
      reason = ofArchive(sample);
    } else if (sample.text().isEmpty()) {
      reason = "it is in no binary format of graphs, and is not text: it holds NUL bytes";
    }
    return Optional.ofNullable(reason);
  }

  private static String ofArchive(Sample sample) {
    if (!sample.hasExtension("xlsx")) {
      return "no graphs were recognised in any entry of the archive; name their format with --format";
    }
    return ofTable(sample).orElse("no graphs were recognised: the workbook has no table")
        + "; edges are read from CSV, not from workbooks";
  }

  private static String ofText(Sample sample) {
    String first = sample.firstLine();
    Matcher root = XML_ROOT.matcher(sample.text());
    String cause;
    if (first.matches("(?i)@?(?:prefix|base)\\s.*<.*")) {
      cause = "it looks like Turtle, which is not read; convert it to N-Triples";
    } else if (first.startsWith("<") && root.find()) {
      cause = "it is XML that starts with <" + root.group(1) + ">, not GraphML, GEXF or GXL";
    } else if (first.startsWith("{") || first.startsWith("[")) {
      cause =
          "it looks like JSON without \"nodes\", \"edges\" or \"edge_index\" in its first 64 KiB";
    } else if (sample.lines().stream().allMatch(NUMBERS.asMatchPredicate())) {
      cause =
          "it is a table of numbers, and an edge list has two whole ones and at most two more on each line";
    } else {
      cause = ofTable(sample).orElse("its first line is " + Words.quote(first));
    }
    return "no graphs were recognised: %s; --format names one of %s"
        .formatted(cause, GraphFiles.names());
  }

  private static Optional<String> ofTable(Sample sample) {
    try (Grid grid = Grid.open(sample, new Notes(), cell -> false)) {
      List<String> names = grid.names();
      boolean molecules =
          sample.options().structureColumn() != null
              || names.stream().anyMatch(name -> CHEMISTRY.matcher(Words.key(name)).find())
              || grid.head().stream()
                  .flatMap(row -> row.cells().stream())
                  .anyMatch(
                      cell -> cell.matches(".*(CC|cc|C[(=#]).*") && SmilesText.isPlausible(cell));
      if (names.size() < 2 && !(molecules && sample.hasExtension("csv", "tsv", "xlsx"))) {
        return Optional.empty();
      }
      String advice =
          molecules
              ? "name its SMILES column with --structure-column"
              : "a table of edges has a header with 'source' and 'target'";
      return Optional.of(
          "it is a table that starts with %s; %s"
              .formatted(
                  names.stream().limit(8).map(Words::quote).collect(Collectors.joining(", ")),
                  advice));
    } catch (InputException noTable) {
      return Optional.empty();
    }
  }
}

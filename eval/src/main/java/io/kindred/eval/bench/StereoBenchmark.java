package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.graph.chem.MolfileWriter;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.GraphFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Holds stereo to RDKit on ChEMBL's molecules and their mirror images: the mode {@code same} with
 * renumbered copies, {@code contains} with stereo, and what comes back through SMILES and molfiles.
 */
final class StereoBenchmark implements Experiment {
  private static final String CHEMBL = "graphs/molecules/chembl21-50k.smi.gz";
  private static final int QUICK_MOLECULES = 100;
  private static final int MOST_SHOWN = 25;

  /** A row of the peer's; each list has the molecule's value, then its mirror image's. */
  private record Copies(
      List<String> canonical, List<String> renumbered, String piece, List<String> containsPiece) {
    static Copies of(String row) {
      List<String> cells = List.of(row.split(" ", -1));
      return new Copies(
          cells.subList(0, 2), cells.subList(2, 4), cells.get(4), cells.subList(5, 7));
    }
  }

  /** Counts agreements by check, and keeps the first disagreements. */
  private static final class Tally {
    final Map<String, int[]> counts = new LinkedHashMap<>();
    final ResultTable differences = new ResultTable("Disagreements", "check", "input", "found");

    void add(String check, String input, Object expected, Object found) {
      int[] count = counts.computeIfAbsent(check, unused -> new int[2]);
      count[0]++;
      if (expected.equals(found)) {
        count[1]++;
      } else if (count[0] - count[1] <= MOST_SHOWN) {
        differences.add(check, input, found.toString());
      }
    }
  }

  @Override
  public String name() {
    return "stereo";
  }

  @Override
  public String description() {
    return "hold same, --stereo and round trips to RDKit on ChEMBL's molecules";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Tally tally = tally(settings);
    ResultTable shares = new ResultTable("Agreement with RDKit", "check", "cases", "agree", "%");
    tally.counts.forEach((check, n) -> shares.add(check, n[0], n[1], 100.0 * n[1] / n[0]));
    return List.of(shares, tally.differences);
  }

  private static Tally tally(Settings settings) throws IOException {
    List<String> lines =
        new ArrayList<>(new LinkedHashSet<>(BenchData.lines(settings, CHEMBL, Integer.MAX_VALUE)));
    Collections.shuffle(lines, new Random(settings.seed()));
    Path given = settings.scratch().resolve("given.smi");
    Files.write(
        given, lines.stream().limit(settings.quick() ? QUICK_MOLECULES : lines.size()).toList());
    Path sdf = settings.scratch().resolve("given.sdf");
    List<Copies> rows =
        peer(settings, "copies", given.toString(), "" + settings.seed(), sdf.toString()).stream()
            .map(Copies::of)
            .toList();
    Tally tally = new Tally();
    search(rows, settings, tally);

    List<String> smiles = new ArrayList<>();
    GraphFiles.readAll(sdf).forEach(record -> smiles.add(Smiles.write(record.graph())));
    StringBuilder molfiles = new StringBuilder();
    for (Copies row : rows) {
      molfiles
          .append(MolfileWriter.write(Smiles.parse(row.renumbered.get(0)), ""))
          .append("$$$$\n");
    }
    Path smilesBack = Files.write(settings.scratch().resolve("back.smi"), smiles);
    Path sdfBack = Files.writeString(settings.scratch().resolve("back.sdf"), molfiles);
    List<String> meant = peer(settings, "canonical", sdf.toString());
    List<String> fromSmiles = peer(settings, "canonical", smilesBack.toString());
    List<String> fromSdf = peer(settings, "canonical", sdfBack.toString());
    for (int i = 0; i < rows.size(); i++) {
      String original = rows.get(i).canonical.get(0);
      // A molfile's layout gives every double bond a geometry, so the truth is what RDKit reads.
      tally.add("SDF in, SMILES out", meant.get(i), meant.get(i), fromSmiles.get(i));
      tally.add("SMILES in, SDF out", original, original, fromSdf.get(i));
    }
    return tally;
  }

  private static void search(List<Copies> rows, Settings settings, Tally tally) throws IOException {
    List<String> lines = new ArrayList<>();
    Map<String, Set<String>> idsByMolecule = new HashMap<>();
    for (int i = 0; i < 2 * rows.size(); i++) {
      String smiles = rows.get(i / 2).canonical.get(i % 2);
      lines.add(smiles + "\t" + i + "\t" + i / 2);
      idsByMolecule.computeIfAbsent(smiles, unused -> new TreeSet<>()).add("" + i);
    }
    Path file = Files.write(settings.scratch().resolve("both.smi"), lines);
    Path folder = settings.scratch().resolve("collection");
    BenchData.build(folder, IndexRequest.of(file).train(false).progress(settings.progress()));
    try (KindredCollection collection = KindredCollection.open(folder)) {
      for (int i = 0; i < 2 * rows.size(); i++) {
        Copies row = rows.get(i / 2);
        String copy = row.renumbered.get(i % 2);
        Set<String> same = ids(collection, SearchRequest.of(Query.smiles(copy)).mode(Mode.SAME));
        Set<String> expected = requireNonNull(idsByMolecule.get(row.canonical.get(i % 2)));
        tally.add("same, renumbered", copy, expected, same);
        if (!row.piece.equals("-")) {
          SearchRequest.Builder request = SearchRequest.of(Query.smiles(row.piece));
          request.mode(Mode.CONTAINS).stereo(true).filter("column3 = " + i / 2);
          tally.add(
              "contains, with stereo",
              row.piece + " in " + row.canonical.get(i % 2),
              Boolean.parseBoolean(row.containsPiece.get(i % 2)),
              ids(collection, request).contains("" + i));
        }
      }
    }
  }

  private static Set<String> ids(KindredCollection collection, SearchRequest.Builder request) {
    return collection.search(request.all().threads(1).build()).hits().stream()
        .map(Hit::id)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static List<String> peer(Settings settings, String... arguments) throws IOException {
    return PythonPeer.importing("rdkit")
        .run(
            requireNonNull(StereoBenchmark.class.getResource("rdkit_stereo.py")),
            settings.scratch(),
            List.of(arguments));
  }
}

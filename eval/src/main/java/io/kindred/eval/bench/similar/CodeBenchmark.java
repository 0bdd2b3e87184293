package io.kindred.eval.bench.similar;

import io.kindred.eval.bench.Programs;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whether a C function that GCC built at -O1 finds itself among those built at -O2. */
public final class CodeBenchmark implements Experiment {
  static final Path HEADERS = Path.of("/usr/include/stb");

  /** The libraries on which the tokens of code were chosen. */
  private static final List<String> DESIGN =
      List.of(
          "stb_image",
          "stb_truetype",
          "stb_image_resize",
          "stb_ds",
          "stb_perlin",
          "stb_dxt",
          "stb_rect_pack");

  private static final List<String> HELD_OUT =
      List.of(
          "stb",
          "stb_vorbis",
          "stb_image_write",
          "stb_herringbone_wang_tile",
          "stb_sprintf",
          "stb_hexwave",
          "stb_divide",
          "stb_c_lexer",
          "stb_include",
          "stb_leakcheck");

  private static final double TIE = 1e-9;
  private static final int MOST_TIES = 25;

  /** A function of a library. Its clones, such as {@code f.part.0}, go by its name. */
  private record Routine(String id, String name, Graph graph) {
    static Routine of(GraphRecord record) {
      return new Routine(
          record.id(), record.id().replaceFirst("(:[^.]*)\\..*", "$1"), record.graph());
    }
  }

  @Override
  public String name() {
    return "similar-code";
  }

  @Override
  public String description() {
    return "Functions of the stb libraries at -O1 among those at -O2, beside their word counts.";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    if (!Files.isDirectory(HEADERS)) {
      throw new KindredException("similar-code needs gcc, and Debian's libstb-dev in " + HEADERS);
    }
    ResultTable table =
        new ResultTable(
            "Recall@1 of a function at another level of optimisation",
            "libraries",
            "queries",
            "functions",
            "similar",
            "words",
            "unnumbered words",
            "the same by rarity");
    if (settings.quick()) {
      add(table, "stb_perlin", List.of("stb_perlin"), settings);
    } else {
      add(table, "design", DESIGN, settings);
      add(table, "held out", HELD_OUT, settings);
    }
    return List.of(table);
  }

  private static void add(ResultTable table, String name, List<String> libraries, Settings settings)
      throws IOException {
    Path dumps = compile(libraries, 2, name, settings);
    List<Routine> corpus = read(dumps);
    Set<String> names = corpus.stream().map(Routine::name).collect(Collectors.toSet());
    // At -O2 some functions are inlined everywhere, and cannot be found.
    List<Routine> queries =
        read(compile(libraries, 1, name, settings)).stream()
            .filter(query -> names.contains(query.name))
            .toList();
    IndexRequest.Builder request = IndexRequest.of(dumps).split(ReadOptions.CLUSTERS);
    double similar;
    try (KindredCollection collection = Corpora.build(request, settings)) {
      similar = recall(queries, corpus, query -> scores(collection, corpus, query));
    }
    List<Graph> graphs = corpus.stream().map(Routine::graph).toList();
    table.add(
        name,
        queries.size(),
        corpus.size(),
        similar,
        recall(queries, corpus, new WordOverlap(graphs, WordOverlap.Words.PLAIN, false)::with),
        recall(queries, corpus, new WordOverlap(graphs, WordOverlap.Words.UNNUMBERED, false)::with),
        recall(queries, corpus, new WordOverlap(graphs, WordOverlap.Words.UNNUMBERED, true)::with));
  }

  /** Returns a folder of GCC's dumps. */
  private static Path compile(List<String> libraries, int level, String name, Settings settings)
      throws IOException {
    Path folder = Files.createDirectories(settings.scratch().resolve(name + "-O" + level));
    for (String library : libraries) {
      settings.progress().update("compiling " + library, 0, 0);
      Path header = HEADERS.resolve(library + ".h");
      // Newer versions of the package lack stb.h.
      if (Files.exists(header)) {
        String switchOn =
            library.equals("stb")
                ? "STB_DEFINE"
                : library.toUpperCase(Locale.ROOT) + "_IMPLEMENTATION";
        Programs.run(
            List.of(
                "gcc",
                "-w",
                "-O" + level,
                "-D" + switchOn,
                "-fdump-tree-optimized-graph",
                "-S",
                "-x",
                "c",
                settings.recorded(library, header).toString(),
                "-o",
                folder.resolve(library + ".s").toString()));
      }
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path other : files.filter(file -> !file.toString().endsWith(".dot")).toList()) {
        Files.delete(other);
      }
    }
    return folder;
  }

  private static List<Routine> read(Path dumps) {
    List<Routine> functions = new ArrayList<>();
    ReadOptions split = ReadOptions.DEFAULT.with(ReadOption.SPLIT, ReadOptions.CLUSTERS);
    for (Input input : Inputs.expand(List.of(dumps))) {
      GraphFiles.read(input.source(), split, record -> functions.add(Routine.of(record.parse())));
    }
    return functions;
  }

  private static double[] scores(KindredCollection collection, List<Routine> corpus, Graph query) {
    Map<String, Double> scores = new HashMap<>();
    for (Hit hit :
        collection.search(SearchRequest.of(Query.graph(query)).k(MOST_TIES).build()).hits()) {
      scores.put(hit.id(), hit.score().orElseThrow());
    }
    return corpus.stream()
        .mapToDouble(function -> scores.getOrDefault(function.id, -1.0))
        .toArray();
  }

  /** Gives a query's similarity with each function of the corpus. */
  private interface Ranker {
    double[] scores(Graph query);
  }

  /** Functions that tie for the first place share it. */
  private static double recall(List<Routine> queries, List<Routine> corpus, Ranker ranker) {
    double sum = 0;
    for (Routine query : queries) {
      double[] scores = ranker.scores(query.graph);
      double best = Arrays.stream(scores).max().orElseThrow();
      sum +=
          IntStream.range(0, scores.length)
              .filter(i -> scores[i] >= best - TIE)
              .mapToDouble(i -> corpus.get(i).name.equals(query.name) ? 1 : 0)
              .average()
              .orElseThrow();
    }
    return sum / queries.size();
  }
}

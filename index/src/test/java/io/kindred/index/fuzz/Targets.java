package io.kindred.index.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.graph.chem.SmartsPatterns;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.Samples;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The table of fuzz targets. */
final class Targets {
  private static final String GRAPHS = "cli/src/test/resources/io/kindred/cli/graph-cases";
  private static final String MOLECULES = "index/src/test/resources/io/kindred/index/molecules";
  private static final String MODELS = "storage/src/test/resources";
  private static final String DUMPS = "index/src/test/resources";

  private static final String[] FILTERS = {
    "n >= 1 and not (x < -2.5e1 or s = 'é') and ok != true",
    "tags not in (\"p\", 2) or s starts with 'a' or `n` exists or id = 'a'",
    "t > '2020-01-02T00:00:00Z' and t <= '2021-01-01'"
  };
  private static final String[] SMILES = {
    "C[C@H](N)C(=O)O.[13CH3-].[2H]O",
    "Cc1ccc2c(c1)C(=O)N=C2N(=O)=O",
    "F/C=C\\c1cc[nH]c1%12.[Fe+2]%12",
    "C[C@H](O)[C@@H](C)Cl |&1:1,3,^1:0,$;;R;;;$|",
    "N->[Pt@SP1](Cl)(Cl)<-N.OC=[C@]=CF"
  };
  private static final String[] SMARTS = {
    "[C,N;!R;H1,H2]-,=;!@[#8X2v2+0]",
    "[$([CX3]=[OX1]),$(c1ccccc1)]~[r5,x2,D{2-3}:1]",
    "F/C=C\\[C@?H](*)[13a;h1].([Na+].[^2])"
  };
  private static final String PAJEK =
      """
      *Network n
      *Vertices 3
      1 "a b" 0.1 0.2
      2 c
      *Arcs
      1 2 1.5 l "x"
      *Edgeslist
      1 2 3
      *Matrix
      0 1 0
      0 0 1
      1 0 0
      """;
  private static final String SPARSE =
      "%%MatrixMarket matrix coordinate real symmetric\n% a\n3 3 2\n2 1 1.5\n3 2 1\n";
  private static final String DENSE =
      "%%MatrixMarket matrix array integer general\n2 2\n0\n1\n1\n0\n";
  private static final String CELL =
      "id,arch\na,|nor_conv_3x3~0|+|none~0|skip_connect~1|+|none~0|none~1|avg_pool_3x3~2|\n";

  private interface Seeds {
    List<Seed> load() throws IOException;
  }

  private final Map<String, List<Seeds>> table = new LinkedHashMap<>();
  private final Path folder;
  private int folders;
  private RequestSeeds requests;

  /** The targets write their files below the folder. */
  Targets(Path folder) {
    this.folder = folder;
    Seed.Reader shapes = FileSeeds.graphs("a", ReadOptions.DEFAULT.withFormat("onnx-shapes"));
    add(
        "smiles",
        strings(Smiles::parse, SMILES),
        strings(Smiles::parseQuery, SMILES),
        samples("smiles"));
    add("smarts", strings(SmartsPatterns::parse, SMARTS));
    add("molfile", graphs(MOLECULES, ".*\\.(mol|sdf)"), samples("sdf"));
    add("dot", graphs(GRAPHS, ".*\\.dot"), samples("dot"));
    add("gml", graphs(GRAPHS, ".*\\.gml"), samples("gml"));
    add("xml", graphs(GRAPHS, ".*\\.graphml"), samples("graphml", "gexf", "gxl"));
    add("json", graphs(GRAPHS, ".*\\.jsonl?"), samples("json", "jsonl", "nasbench101"));
    add("tables", graphs(GRAPHS, ".*\\.[ct]sv"), samples("csv", "tsv"), texts("a.csv", CELL));
    add(
        "networks",
        graphs(GRAPHS, ".*\\.(adjlist|graph|lad|gfu)"),
        samples("gspan", "graph6", "edgelist"),
        texts("a.net", PAJEK),
        texts("a.mtx", SPARSE, DENSE));
    add(
        "xlsx",
        zipped("a.xlsx", Samples.workbook()),
        graphEntries("formats.xlsx", "xl/(styles|.*sheet1)\\.xml"));
    add("data-sets", zipped("a.zip", Samples.tu("")), graphEntries("ogb.zip", ".*[^/]"));
    add("zip", graphs(GRAPHS, "ogb.zip|escape.xlsx"), models("agent.zip|.*\\.(npz|nemo)|views.pt"));
    add(
        "pickle",
        models("legacy-module.pt|protocol5.npy|pytorch_model-00001.*"),
        modelEntries("(complex|frozen|quantised|script|two-networks|views)\\.pt", ".*\\.pkl"));
    add(
        "protobuf",
        models(".*\\.(onnx|pb)"),
        each(MODELS, "constants.onnx", file -> List.of(new Seed(Files.readAllBytes(file), shapes))),
        models("bundle.index", "bundle.data.*"));
    add("gguf", models(".*\\.gguf"));
    add("tflite", models(".*\\.tflite"));
    add("safetensors", models(".*\\.safetensors"));
    add("numpy", models("plain.npy"), modelEntries(".*\\.npz", ".*"));
    add("keras", models(".*\\.h5"));
    add(
        "other-models",
        models("flax.msgpack"),
        models("tfjs.json", "tfjs-.*"),
        models(".*index.json", "pytorch_model-.*"));
    add("filters", strings(text -> requests().filter(text), FILTERS));
    add("cursors", () -> requests().cursors());
    add("messages", () -> requests().messages());
    add(
        "dumps",
        each(DUMPS, "graphs-dump.*", StoredSeeds::dump),
        each(GRAPHS, "(double-edge|label-lists|named-nodes|pyg)\\.jsonl?", StoredSeeds::graphs),
        StoredSeeds::molecule);
    add("sketches", StoredSeeds::sketches, StoredSeeds::fingerprints);
    add(
        "encoders",
        each(
            "embedders",
            "((prediction|coordinates|trees|gin)-v1|.*-\\d)\\.(encoder|kenc)",
            StoredSeeds::encoder));
  }

  private RequestSeeds requests() {
    if (requests == null) {
      requests = new RequestSeeds(folder.resolve("collection"));
    }
    return requests;
  }

  List<String> names() {
    return List.copyOf(table.keySet());
  }

  List<Seed> seeds(String name) throws IOException {
    if (!table.containsKey(name)) {
      throw new IllegalArgumentException("no target '" + name + "'; choose from " + names());
    }
    List<Seed> seeds = new ArrayList<>();
    for (Seeds some : table.get(name)) {
      seeds.addAll(some.load());
    }
    return seeds;
  }

  private void add(String name, Seeds... seeds) {
    table.put(name, List.of(seeds));
  }

  private static Seeds strings(Consumer<String> parser, String... texts) {
    return texts(content -> parser.accept(new String(content, UTF_8)), texts);
  }

  private static Seeds texts(Seed.Reader reader, String... texts) {
    return () -> Stream.of(texts).map(text -> new Seed(text.getBytes(UTF_8), reader)).toList();
  }

  private static Seeds texts(String fileName, String... texts) {
    return texts(FileSeeds.graphs(fileName, ReadOptions.DEFAULT), texts);
  }

  /** The format is named, so that its reader also meets what it would not recognise. */
  private static Seeds samples(String... formats) {
    return () ->
        Stream.of(formats)
            .map(
                format ->
                    new Seed(
                        Samples.TEXTS.get(format).getBytes(UTF_8),
                        FileSeeds.graphs("a", ReadOptions.DEFAULT.withFormat(format))))
            .toList();
  }

  private static Seeds zipped(String fileName, Map<String, String> entries) {
    return () -> FileSeeds.entries(entries, FileSeeds.graphs(fileName, ReadOptions.DEFAULT));
  }

  private static Seeds graphs(String folder, String names) {
    return each(
        folder, names, file -> List.of(new Seed(Files.readAllBytes(file), graphsLike(file))));
  }

  private static Seeds graphEntries(String names, String entries) {
    return each(GRAPHS, names, file -> FileSeeds.entries(file, entries, graphsLike(file)));
  }

  private static Seed.Reader graphsLike(Path file) {
    return FileSeeds.graphs(file.getFileName().toString(), ReadOptions.DEFAULT);
  }

  private Seeds models(String names, String... companions) {
    return each(
        MODELS,
        names,
        file -> List.of(new Seed(Files.readAllBytes(file), modelLike(file, companions))));
  }

  private Seeds modelEntries(String names, String entries) {
    return each(MODELS, names, file -> FileSeeds.entries(file, entries, modelLike(file)));
  }

  private Seed.Reader modelLike(Path file, String... companions) throws IOException {
    Path copy = folderWith(companions).resolve(file.getFileName());
    return FileSeeds.model(copy, copy);
  }

  private Path folderWith(String... models) throws IOException {
    Path own = Files.createDirectory(folder.resolve(Integer.toString(folders++)));
    for (String names : models) {
      for (Path model : FileSeeds.fixtures(MODELS, names)) {
        Files.copy(model, own.resolve(model.getFileName()));
      }
    }
    return own;
  }

  private interface SeedsOfFile {
    List<Seed> of(Path file) throws IOException;
  }

  private static Seeds each(String folder, String names, SeedsOfFile seedsOfFile) {
    return () -> {
      List<Seed> seeds = new ArrayList<>();
      for (Path file : FileSeeds.fixtures(folder, names)) {
        seeds.addAll(seedsOfFile.of(file));
      }
      return seeds;
    };
  }
}

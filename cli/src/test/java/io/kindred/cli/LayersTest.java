package io.kindred.cli;

import static io.kindred.cli.Promises.assertNone;
import static java.util.Map.entry;
import static java.util.stream.Collectors.groupingBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the main code's modules, and the packages within each, to one direction. */
class LayersTest {
  /** What each module stands on. It may also use what those stand on. */
  private static final Map<String, List<String>> BELOW =
      Map.ofEntries(
          entry("storage", List.of()),
          entry("hashing", List.of()),
          entry("embedders/tensor", List.of("storage", "hashing")),
          entry("embedders/nd4j", List.of("embedders/tensor")),
          entry("embedders/core", List.of("embedders/tensor")),
          entry("embedders/lineage", List.of("embedders/tensor")),
          entry("embedders/graph-encoders", List.of("embedders/core")),
          entry("embedders/networks", List.of("embedders/core")),
          entry("embedders/model-encoders", List.of("embedders/networks")),
          entry(
              "embedders/all",
              List.of(
                  "embedders/nd4j",
                  "embedders/lineage",
                  "embedders/graph-encoders",
                  "embedders/model-encoders")),
          entry("index", List.of("embedders/all")),
          entry("query-server", List.of("index")),
          entry("eval", List.of("query-server")),
          entry("cli", List.of("eval")),
          entry("examples/java", List.of("index")),
          entry("examples/plugin", List.of("index")),
          entry("cluster/opensearch", List.of("index")),
          entry("cluster/spark", List.of("index")));

  /** Packages from the lowest up, each with those inside it. None uses a later one. */
  private static final List<String> ORDERS =
      List.of(
          "embedders.train embedders.graph embedders.property embedders.retrieval",
          "index.concurrent index.screen index.input index.match index.smarts index.postings"
              + " index.store index.filter index.json index.train index.search index.write"
              + " index.remote",
          "eval.metrics eval.report eval.trec eval.collection eval.experiment eval.bench",
          "cli.common cli.collection cli.search cli.demo");

  /** Classes that stand above their package, and so may use the packages that use it. */
  private static final Set<String> ENTRANCES =
      Set.of(
          // Released types, which cannot change their package.
          "embedders.GraphEncoderType",
          "embedders.GraphNetworkType",
          "embedders.TrainingSettings",
          "embedders.tensor.Device",
          // Lists of all commands, routes and experiments.
          "cli.Main",
          "eval.experiment.Experiments",
          "eval.bench.Benchmarks",
          "server.KindredServer");

  /** The options of all encoders, which lie among those of graphs: any package may use them. */
  private static final Set<String> SHARED =
      Set.of(
          "embedders.graph.EncoderOption",
          "embedders.graph.Options",
          "embedders.graph.TrainingOptions");

  /**
   * The Java API is one package, with both the values that {@code index} shares and the calls that
   * lead into it. So it may use any inner package, and those may use all of it but this class.
   */
  private static final String FACADE = "index.KindredCollection";

  private static final Pattern COMMENT = Pattern.compile("/\\*\\*.*?\\*/", Pattern.DOTALL);
  private static final Pattern TYPE = Pattern.compile("io\\.kindred\\.([a-z0-9.]+\\.[A-Z]\\w*)");
  private static final Pattern DEPENDENCY =
      Pattern.compile("<dependency>(.*?)</dependency>", Pattern.DOTALL);

  private record Use(String module, String from, String to) {
    @Override
    public String toString() {
      return from + " -> " + to;
    }
  }

  private static final List<Use> USES = new ArrayList<>();
  private static final Map<String, String> MODULE_OF_TYPE = new HashMap<>();

  @BeforeAll
  static void readTheSources() throws IOException {
    for (Sources.Source source : Sources.all()) {
      String type = source.type().replace("io.kindred.", "");
      MODULE_OF_TYPE.put(type, source.module());
      String code = COMMENT.matcher(source.text()).replaceAll("");
      TYPE.matcher(code)
          .results()
          .map(name -> name.group(1))
          // An import that only the Javadoc needs is no use.
          .filter(
              name -> isNamedTwice(code, name) || !code.contains("import io.kindred." + name + ";"))
          .forEach(name -> USES.add(new Use(source.module(), type, name)));
    }
  }

  private static boolean isNamedTwice(String code, String type) {
    String name = type.substring(type.lastIndexOf('.') + 1);
    return code.indexOf(name) != code.lastIndexOf(name);
  }

  @Test
  void modulesUseOnlyThoseBelowThem() throws IOException {
    Set<String> upward = new TreeSet<>();
    for (Use use : USES) {
      String module = MODULE_OF_TYPE.getOrDefault(use.to(), use.module());
      if (!reached(use.module(), BELOW).contains(module)) {
        upward.add(use.toString());
      }
    }
    Map<String, String> moduleOfArtifact = new HashMap<>();
    for (String module : Sources.modules("")) {
      String pom = Sources.pom(module);
      if (!pom.contains("<modules>")) {
        moduleOfArtifact.put(artifact(pom.replaceFirst("(?s)<parent>.*</parent>", "")), module);
      }
    }
    assertEquals(new TreeSet<>(moduleOfArtifact.values()), new TreeSet<>(BELOW.keySet()));
    for (String module : BELOW.keySet()) {
      DEPENDENCY
          .matcher(Sources.pom(module))
          .results()
          .filter(dependency -> !dependency.group().contains("<scope>test</scope>"))
          .filter(dependency -> !dependency.group().contains("<type>test-jar</type>"))
          .map(dependency -> moduleOfArtifact.getOrDefault(artifact(dependency.group()), module))
          .filter(other -> !reached(module, BELOW).contains(other))
          .forEach(other -> upward.add(module + "/pom.xml -> " + other));
    }
    assertNone("These go against the order of the modules", upward);
  }

  private static String artifact(String xml) {
    return xml.substring(xml.indexOf("<artifactId>"), xml.indexOf("</artifactId>"));
  }

  @Test
  void packagesUseOnlyThoseBelowThem() {
    Set<String> upward = new TreeSet<>();
    for (String order : ORDERS) {
      List<String> layers = List.of(order.split(" "));
      USES.stream()
          .filter(use -> layer(use.from(), layers) >= 0 && !SHARED.contains(use.to()))
          .filter(use -> layer(use.from(), layers) < layer(use.to(), layers))
          .forEach(use -> upward.add(use.toString()));
    }
    USES.stream()
        .filter(use -> use.to().equals(FACADE) && packageOf(use.from()).startsWith("index."))
        .forEach(use -> upward.add(use.toString()));
    assertNone("These go against the order of the packages", upward);
  }

  private static int layer(String type, List<String> layers) {
    return layers.stream()
        .filter(layer -> type.startsWith(layer + "."))
        .mapToInt(layers::indexOf)
        .findFirst()
        .orElse(-1);
  }

  /** In {@code storage}, each list of formats shares a package with the formats' contract. */
  @Test
  void packagesOutsideStorageFormNoCycle() {
    List<Use> between =
        USES.stream()
            .filter(use -> !use.module().equals("storage") && !ENTRANCES.contains(use.from()))
            .filter(use -> !SHARED.contains(use.to()))
            .filter(use -> !packageOf(use.from()).equals(packageOf(FACADE)))
            .filter(use -> !packageOf(use.from()).equals(packageOf(use.to())))
            .toList();
    Map<String, Set<String>> uses = new HashMap<>();
    for (Use use : between) {
      uses.computeIfAbsent(packageOf(use.from()), any -> new HashSet<>()).add(packageOf(use.to()));
    }
    assertNone(
        "These uses lie on cycles of packages, the likeliest culprit first",
        between.stream()
            .filter(use -> reached(packageOf(use.to()), uses).contains(packageOf(use.from())))
            .collect(groupingBy(use -> List.of(packageOf(use.from()), packageOf(use.to()))))
            .values()
            .stream()
            .sorted(Comparator.comparingInt(List::size))
            .map(alike -> alike.get(0) + " (1 of " + alike.size() + ")")
            .toList());
  }

  private static String packageOf(String type) {
    return type.substring(0, type.lastIndexOf('.'));
  }

  private static Set<String> reached(String start, Map<String, ? extends Iterable<String>> edges) {
    Set<String> reached = new HashSet<>(Set.of(start));
    List<String> waiting = new ArrayList<>(reached);
    while (!waiting.isEmpty()) {
      Iterable<String> next = edges.get(waiting.remove(waiting.size() - 1));
      if (next != null) {
        for (String other : next) {
          if (reached.add(other)) {
            waiting.add(other);
          }
        }
      }
    }
    return reached;
  }
}

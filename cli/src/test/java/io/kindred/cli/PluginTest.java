package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds examples/plugin and a back end into someone else's jar, and uses all that it adds. */
class PluginTest {
  private static final Path EXAMPLE = Promises.ROOT.resolve("examples/plugin/src/main");

  /** It borrows Kindred's arithmetic, and counts its calls. */
  private static final String BACK_END =
      """
      package example.plugin;

      import io.kindred.embedders.tensor.*;
      import java.lang.reflect.Proxy;

      public final class Counting implements BackendProvider {
        public static int calls;

        public String name() {
          return "counting";
        }

        public boolean loads() {
          return true;
        }

        public Backend create() {
          Backend real = new io.kindred.embedders.tensor.simd.SimdBackend();
          return (Backend) Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {Backend.class},
              (self, method, arguments) -> {
                calls++;
                return method.invoke(real, arguments);
              });
        }
      }
      """;

  @TempDir static Path folder;
  private static IsolatedKindred kindred;

  @BeforeAll
  static void buildTheJar() throws IOException {
    Path classes = folder.resolve("classes");
    List<Object> javac =
        new ArrayList<>(
            List.of("-proc:none", "-d", classes, "-cp", System.getProperty("java.class.path")));
    javac.add(Files.writeString(folder.resolve("Counting.java"), BACK_END));
    try (Stream<Path> sources = Files.list(EXAMPLE.resolve("java/example/plugin"))) {
      sources.forEach(javac::add);
    }
    tool("javac", javac);
    Files.writeString(
        Files.createDirectories(classes.resolve("META-INF/services"))
            .resolve("io.kindred.embedders.tensor.BackendProvider"),
        "example.plugin.Counting\n");
    Path jar = folder.resolve("plugin.jar");
    tool("jar", List.of("cf", jar, "-C", classes, ".", "-C", EXAMPLE.resolve("resources"), "."));
    List<Path> classPath = new ArrayList<>(IsolatedKindred.usualClassPath());
    classPath.add(jar);
    kindred = new IsolatedKindred(folder, classPath);
  }

  private static void tool(String name, List<Object> arguments) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    String[] words = arguments.stream().map(Object::toString).toArray(String[]::new);
    assertEquals(
        0, ToolProvider.findFirst(name).orElseThrow().run(out, out, words), said::toString);
  }

  @AfterAll
  static void close() throws IOException {
    kindred.close();
  }

  @Test
  void itsGraphReaderWinsOverAGuessedFormat() throws Exception {
    Files.writeString(folder.resolve("path.tgf"), "1 10\n2 20\n3 30\n#\n1 2\n2 3\n");
    Files.writeString(folder.resolve("edge.txt"), "1 20\n2 30\n#\n1 2\n");
    JsonNode guessed = Reply.of(folder, "inspect @path.tgf --json").json();
    assertEquals("edgelist", guessed.get("format").asText());
    assertEquals("tgf", kindred.run("inspect @path.tgf --json").json().get("format").asText());

    kindred.run("index @paths @path.tgf").lines();
    JsonNode hits =
        kindred
            .run("search @paths @edge.txt --format tgf --mode contains --json")
            .json()
            .get("hits");
    assertEquals("[1,2]", hits.at("/0/mapping").toString());
  }

  @Test
  void aFaultThatItsReaderFindsNamesTheFileAndTheLine() throws Exception {
    Files.writeString(folder.resolve("bad.tgf"), "1 a\n#\n1 7\n");
    Reply reply = kindred.run("index @bad @bad.tgf");
    assertNotEquals(0, reply.exit());
    assertTrue(reply.err().contains("bad.tgf:3: an edge must name two"), reply.err());
  }

  @Test
  void itsGraphEncoderTrainsOnItsBackEnd() throws Exception {
    assertTrue(kindred.run("encoders neighbour-sum").out().contains("the width of a node's state"));
    Files.write(
        folder.resolve("chains.csv"),
        IntStream.range(0, 13)
            .mapToObj(i -> i == 0 ? "id,smiles,size" : "m%d,O%s,%d".formatted(i, "C".repeat(i), i))
            .toList());
    String train =
        "train @chains.csv --encoder neighbour-sum --set targets=size --set width=8 --steps 3";
    JsonNode trained = kindred.run(train + " --backend counting --out @sum.kenc --json").json();
    assertEquals("counting", trained.at("/provenance/backend").asText());
    assertTrue(
        kindred.loader().loadClass("example.plugin.Counting").getField("calls").getInt(null) > 0);

    kindred.run("index @chains @chains.csv --encoder @sum.kenc").lines();
    JsonNode hit =
        kindred.run("search @chains OCCCC --mode similar --all --json").json().at("/hits/0");
    assertEquals("m4", hit.get("id").asText());
    assertTrue(hit.get("metadata").has("predicted.size"), hit.toString());
  }

  @Test
  void itsModelEncoderRanksTheModelsThatItsReaderOpens() throws Exception {
    Path zoo = Files.createDirectory(folder.resolve("zoo"));
    for (int scale : new int[] {1, 2, 8, 9}) {
      Files.writeString(
          zoo.resolve(scale + ".weights"), "WEIGHTS\nw -%d 0 %d\n".formatted(scale, scale));
    }
    String train = "train @zoo --encoder weight-quantiles --out @q.kenc --set quantiles=";
    assertTrue(kindred.run(train + 1).err().contains("must be a whole number from 2 to 100"));
    kindred.run(train + 3).lines();
    kindred.run("index @models @zoo --encoder @q.kenc").lines();
    JsonNode hits =
        kindred.run("search @models @zoo/9.weights --mode similar --all --json").json().get("hits");
    assertEquals(
        List.of("9.weights", "8.weights", "2.weights", "1.weights"), hits.findValuesAsText("id"));

    String without = Reply.of(folder, "search @models --id 9.weights --mode similar").err();
    assertTrue(without.contains("there is no encoder 'weight-quantiles'"), without);
  }
}

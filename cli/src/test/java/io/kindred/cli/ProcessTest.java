package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.bench.Programs;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show. */
class ProcessTest {
  @TempDir Path folder;

  private ProcessBuilder kindred(String jvmOption, String line) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(Programs.compilerOptions());
    Collections.addAll(
        command, jvmOption, "-cp", System.getProperty("java.class.path"), Main.class.getName());
    Collections.addAll(command, Reply.words(folder, line));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  @BeforeEach
  void index() throws IOException {
    Files.writeString(folder.resolve("one.smi"), "CCO first\n");
    Reply.of(folder, "train @one.smi --steps 0 --out @e.kenc").lines();
    Reply.of(folder, "index @c @one.smi --encoder @e.kenc").lines();
  }

  @Test
  void aKilledRunLeavesTheCollectionAsItWas() throws Exception {
    Files.write(folder.resolve("many.smi"), Collections.nCopies(500_000, "CCCCN"));
    Files.writeString(folder.resolve("replace.smi"), "CCS first\n");
    for (String collection : List.of("c", "new")) {
      String line = "index @" + collection + " @replace.smi @many.smi --encoder @e.kenc";
      Process run =
          kindred("-Xmx128m", line).redirectOutput(folder.resolve("log").toFile()).start();
      try {
        while (!hasStagedItems(folder.resolve(collection))) {
          assertTrue(run.isAlive(), Files.readString(folder.resolve("log")));
          Thread.sleep(20);
        }
      } finally {
        run.destroyForcibly().waitFor();
      }
    }
    assertEquals(List.of("1"), Reply.of(folder, "search @c C --mode contains --count").lines());
    assertEquals(List.of("1"), Reply.of(folder, "search @c O --mode contains --count").lines());
    assertEquals(
        2, Reply.of(folder, "index @c @one.smi --id-prefix x --json").json().get("items").asInt());
    assertEquals(1, Reply.of(folder, "index @new @one.smi --json").json().get("items").asInt());
    assertFalse(Files.exists(folder.resolve("c/staging")));
  }

  @Test
  void graphsAtTheLimitOfASmallHeapAreIndexedAndSearched() throws Exception {
    int nodes = 110_000;
    Random random = new Random(1);
    try (PrintWriter out = new PrintWriter(folder.resolve("large.gspan").toFile(), UTF_8)) {
      for (String name : List.of("tree", "star")) {
        out.println("t # " + name);
        for (int node = 0; node < nodes; node++) {
          out.println("v " + node + " L" + random.nextInt(20));
          if (node > 0) {
            out.println("e " + node + " " + (name.equals("star") ? 0 : random.nextInt(node)));
          }
        }
      }
    }
    String indexed = output(kindred("-Xmx128m", "index @large @large.gspan"));
    assertTrue(indexed.contains("2 added"), indexed);
    String found = output(kindred("-Xmx128m", "search @large --id star --mode contains"));
    assertTrue(found.contains("1 hit") && !found.contains("incomplete"), found);
  }

  private static String output(ProcessBuilder command) throws IOException {
    return new String(command.start().getInputStream().readAllBytes(), UTF_8);
  }

  private static boolean hasStagedItems(Path collection) {
    String[] files = collection.resolve("staging/0").toFile().list();
    return files != null && files.length > 1;
  }

  @ParameterizedTest
  @ValueSource(strings = {"contains", "similar"})
  void aSearchLoadsNoLibraryThatItDoesNotUse(String mode) throws Exception {
    Process run = kindred("-verbose:class", "search @c CO --mode " + mode).start();
    String output = new String(run.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, run.waitFor());
    assertTrue(output.contains(" org.apache.lucene.") && output.contains("first"));
    for (String library :
        List.of(
            "org.nd4j.",
            "org.bytedeco.",
            "io.javalin.",
            "org.openscience.",
            "com.fasterxml.jackson.databind.ObjectMapper",
            "io.jhdf.")) {
      assertFalse(output.contains(" " + library), library);
    }
  }
}

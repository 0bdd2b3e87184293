package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.server.KindredServer;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs what the manual tells users to type into a shell. */
class ExamplesTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("kindred.root"), "examples");

  @TempDir Path folder;

  @Test
  void theCurlAndPythonExamplesSearchAServer() throws Exception {
    try (KindredServer server = KindredServer.start(folder, 0, Assertions::fail)) {
      String address = server.url();
      List<String> replies = run("bash", EXAMPLES.resolve("http/search.sh").toString(), address);
      JsonNode hits = new ObjectMapper().readTree(replies.get(2)).get("hits");
      assertEquals(List.of("salicylic-acid", "aspirin"), hits.findValuesAsText("id"));

      List<String> nearest = run("python3", EXAMPLES.resolve("http/search.py").toString(), address);
      assertEquals(List.of("aspirin 0", "salicylic-acid 6"), nearest.subList(0, 2));
      assertTrue(nearest.size() > 2, "it asks for the next page");
    }
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    Path script = Files.write(folder.resolve("completion"), Reply.of(folder, "completion").lines());
    String complete =
        "source \"$0\"; COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); COMP_LINE=\"$*\";"
            + " _complete_kindred 2>/dev/null; echo \"${COMPREPLY[@]}\"";
    assertEquals(
        List.of("search"), run("bash", "-c", complete, script.toString(), "kindred", "sea"));
    assertEquals(
        List.of("--induced"),
        run("bash", "-c", complete, script.toString(), "kindred", "search", "--indu"));
  }

  private static List<String> run(String... command) throws InterruptedException, IOException {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
    } catch (IOException absent) {
      return Assumptions.abort("skipped: " + command[0] + " is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int exit = process.waitFor();
    assumeTrue(exit != 127, "skipped: a program that the example calls is not installed");
    assertEquals(0, exit, output);
    return output.lines().toList();
  }
}

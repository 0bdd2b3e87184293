package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.kindred.eval.bench.PythonPeer;
import io.kindred.index.json.JsonText;
import io.kindred.storage.KindredException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Runs the tests of {@code clients/python}, which start a server from this class path. */
class PythonClientTest {
  private static final Path CLIENT = Path.of(System.getProperty("kindred.root"), "clients/python");

  /** The one with the optional libraries, if any has them; their tests skip otherwise. */
  private static String interpreter() {
    for (String module : List.of("pandas", "zoneinfo")) {
      try {
        return PythonPeer.importing(module).interpreter();
      } catch (KindredException absent) {
        // The second came with Python 3.9, which the client needs.
      }
    }
    return Assumptions.abort("Skipped: Python 3.9 or later is not installed");
  }

  @Test
  void theClientsOwnTestsPass() throws Exception {
    List<String> kindred =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx512m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    ProcessBuilder tests =
        new ProcessBuilder(interpreter(), "-B", "-m", "unittest", "-v")
            .directory(CLIENT.resolve("tests").toFile())
            .redirectErrorStream(true);
    tests.environment().put("PYTHONPATH", CLIENT.resolve("src").toString());
    tests.environment().put("KINDRED_TEST_COMMAND", JsonText.of(kindred));
    Process process = tests.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    assertFalse(output.contains("Ran 0 tests"), output);
    output.lines().filter(line -> line.contains("... skipped")).forEach(System.out::println);
  }
}

package io.kindred.eval.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A Python interpreter that has the library a benchmark compares against. It runs scripts that ship
 * as resources, with the maths libraries held to one thread.
 */
public final class PythonPeer {
  /** The environment variable that names the interpreter. */
  public static final String VARIABLE = "KINDRED_PYTHON";

  private static final List<String> USUAL_INTERPRETERS = List.of("python3", "/usr/bin/python3");
  private static final int ERROR_LINES = 5;

  private final String interpreter;

  private PythonPeer(String interpreter) {
    this.interpreter = interpreter;
  }

  /**
   * The interpreter in {@value #VARIABLE}, or else the first of the usual ones that has the module.
   *
   * @throws KindredException saying what was tried, if none can import it
   */
  public static PythonPeer importing(String module) {
    String chosen = System.getenv(VARIABLE);
    return importing(
        module, chosen == null || chosen.isBlank() ? USUAL_INTERPRETERS : List.of(chosen));
  }

  static PythonPeer importing(String module, List<String> interpreters) {
    for (String interpreter : interpreters) {
      if (canImport(interpreter, module)) {
        return new PythonPeer(interpreter);
      }
    }
    throw new KindredException(
        "this benchmark needs a Python that can import %s, and %s cannot; install it, or set %s to an interpreter that has it"
            .formatted(module, String.join(" and ", interpreters), VARIABLE));
  }

  public String interpreter() {
    return interpreter;
  }

  private static boolean canImport(String interpreter, String module) {
    ProcessBuilder probe =
        new ProcessBuilder(interpreter, "-c", "import " + module)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    try {
      return await(probe) == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }

  /**
   * Runs a script and returns the lines that it printed.
   *
   * @param script such as {@code MyBenchmark.class.getResource("peer.py")}
   * @param scratch a folder for the script's copy and its output
   * @throws KindredException with the end of its error output, if it fails
   */
  public List<String> run(URL script, Path scratch, List<String> arguments) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "peer");
    Path copy = folder.resolve("peer.py");
    Path output = folder.resolve("output.txt");
    Path errors = folder.resolve("errors.txt");
    try (InputStream source = script.openStream()) {
      Files.copy(source, copy);
    }
    List<String> command = new ArrayList<>(List.of(interpreter, copy.toString()));
    command.addAll(arguments);
    ProcessBuilder peer =
        new ProcessBuilder(command).redirectOutput(output.toFile()).redirectError(errors.toFile());
    for (String library : List.of("OMP", "OPENBLAS", "MKL")) {
      peer.environment().put(library + "_NUM_THREADS", "1");
    }
    peer.environment().put("PYTHONIOENCODING", "utf-8");
    int status = await(peer);
    if (status != 0) {
      List<String> lines = new String(Files.readAllBytes(errors), UTF_8).lines().toList();
      List<String> last = lines.subList(Math.max(0, lines.size() - ERROR_LINES), lines.size());
      throw new KindredException(
          "the Python peer ended with status " + status + ": " + String.join("\n", last));
    }
    return Files.readAllLines(output);
  }

  private static int await(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      return process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("interrupted while waiting for Python", e);
    } finally {
      process.destroyForcibly();
    }
  }
}

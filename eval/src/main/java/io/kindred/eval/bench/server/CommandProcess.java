package io.kindred.eval.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.server.ApiKeys;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A command of {@code kindred} in a process of its own. */
final class CommandProcess implements Closeable {
  private final Process process;
  private final Thread reaper;

  /** Starts the command line's main class, whose standard error goes to the log. */
  CommandProcess(Class<?> main, Path log, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // It lives for seconds, so it is set up to start quickly.
    Collections.addAll(
        command, "-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData");
    Collections.addAll(command, "-cp", System.getProperty("java.class.path"), main.getName());
    Collections.addAll(command, arguments);
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
    builder.environment().keySet().removeAll(Set.of(ApiKeys.FULL_VARIABLE, ApiKeys.READ_VARIABLE));
    process = builder.start();
    reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Its standard output. */
  Stream<String> lines() {
    return process.inputReader(UTF_8).lines();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Whether it has ended by itself, without a failure. */
  boolean hasSucceeded() {
    return !process.isAlive() && process.exitValue() == 0;
  }

  /** Kills it as {@code kill -9} does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }
}

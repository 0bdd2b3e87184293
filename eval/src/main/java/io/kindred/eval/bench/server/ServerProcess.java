package io.kindred.eval.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.server.ApiKeys;
import io.kindred.storage.KindredException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** {@code kindred serve} in a process of its own, on a free port. */
final class ServerProcess implements Closeable {
  private static final String READY = "Listening on ";

  private final Process process;
  private final Thread reaper;
  private final String url;

  /** Starts the command line's main class, and waits until it listens. */
  ServerProcess(Class<?> main, Path folder, Path log) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // It lives for seconds, so it is set up to start quickly.
    Collections.addAll(
        command, "-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData");
    Collections.addAll(command, "-cp", System.getProperty("java.class.path"), main.getName());
    Collections.addAll(command, "serve", folder.toString(), "--port", "0", "--quiet");
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
    builder.environment().keySet().removeAll(Set.of(ApiKeys.FULL_VARIABLE, ApiKeys.READ_VARIABLE));
    process = builder.start();
    reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
    Optional<String> ready =
        process.inputReader(UTF_8).lines().filter(line -> line.startsWith(READY)).findFirst();
    if (ready.isEmpty()) {
      close();
      throw new KindredException("the server did not start: " + Files.readString(log).strip());
    }
    url = ready.get().substring(READY.length());
  }

  Client connect() throws IOException {
    return new Client(url);
  }

  /** Kills it as {@code kill -9} does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }
}

package io.kindred.eval.bench.server;

import io.kindred.storage.KindredException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** {@code kindred serve} in a process of its own, on a free port. */
final class ServerProcess implements Closeable {
  private static final String READY = "Listening on ";

  private final CommandProcess command;
  private final String url;

  /** Starts the command line's main class, and waits until it listens. */
  ServerProcess(Class<?> main, Path folder, Path log) throws IOException {
    command = new CommandProcess(main, log, "serve", folder.toString(), "--port", "0", "--quiet");
    Optional<String> ready = command.lines().filter(line -> line.startsWith(READY)).findFirst();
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
    command.close();
  }
}

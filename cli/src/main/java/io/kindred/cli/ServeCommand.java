package io.kindred.cli;

import io.kindred.index.InvalidRequestException;
import io.kindred.server.KindredServer;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Answer over HTTP, on 127.0.0.1.")
final class ServeCommand extends Subcommand {
  static final int DEFAULT_PORT = 8080;

  @Parameters(paramLabel = "DIR", description = "A collection, or a folder (even empty) of them.")
  Path folder = Path.of("");

  @Option(names = "--port", paramLabel = "N", description = "By default 8080; 0 takes a free one.")
  int port = DEFAULT_PORT;

  @Override
  void run(Console console) {
    serve(folder, port, console);
  }

  /** Serves until the process is told to stop. */
  static void serve(Path folder, int port, Console console) {
    if (port < 0 || port > 0xFFFF) {
      throw new InvalidRequestException("a port is a number from 0 to 65535, not " + port);
    }
    KindredServer server = KindredServer.start(folder, port, console::warn);
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    console.print("Listening on " + server.url());
    for (String name : server.collections()) {
      console.print("  " + server.url() + "/v1/collections/" + name);
    }
    console.tell("Press Ctrl-C to stop.");
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

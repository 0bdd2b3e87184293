package io.kindred.cli.serve;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.InvalidRequestException;
import io.kindred.server.ApiKeys;
import io.kindred.server.KindredServer;
import io.kindred.server.PemFiles;
import io.kindred.server.ServerOptions;
import io.kindred.server.Transport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Answer over HTTP.")
public final class ServeCommand extends Subcommand {
  public static final int DEFAULT_PORT = 8080;

  @Parameters(
      paramLabel = "DIR",
      description = "A collection, a folder (even empty) of them, or a URL in OpenSearch.")
  String place = "";

  @Option(names = "--port", paramLabel = "N", description = "By default 8080; 0 takes a free one.")
  int port = DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "By default 127.0.0.1. One that others can reach needs an API key.")
  String host = ServerOptions.LOOPBACK;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description =
          "API keys, as lines of 'full KEY' or 'read KEY'. KINDRED_API_KEY and KINDRED_READ_KEY in the environment count too.")
  @Nullable Path keyFile;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "The searches that run at once; by default two per processor, and at least 8.")
  int workers = ServerOptions.DEFAULT_WORKERS;

  @Option(
      names = "--queue",
      paramLabel = "N",
      description = "The reads, and the writes, under way before it answers 429; by default 128.")
  int queue = ServerOptions.DEFAULT_QUEUE;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Speak HTTPS, with this certificate and then its issuers', in PEM.")
  @Nullable Path certificates;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "The certificate's private key in PEM; by default it is in the same file.")
  @Nullable Path privateKey;

  @Option(
      names = "--allow-origin",
      paramLabel = "URL",
      split = ",",
      description = "Answer the pages of this other site too, such as https://lab.example.org.")
  List<String> origins = new ArrayList<>();

  @Option(names = "--quiet", description = "Do not log each request to standard error.")
  boolean quiet;

  @Override
  protected void run(Console console) {
    ApiKeys keys = ApiKeys.read(System.getenv(), keyFile);
    Consumer<String> requests = quiet ? null : console::tell;
    ServerOptions options =
        new ServerOptions(host, port, keys, workers, queue, console::warn, requests, transport());
    serve(
        Places.isUrl(place)
            ? KindredServer.start(Places.url(place), options)
            : KindredServer.start(Path.of(place), options),
        console);
  }

  private Transport transport() {
    if (certificates == null && privateKey != null) {
      throw new InvalidRequestException("--tls-key needs --tls-cert");
    }
    return new Transport(
        certificates == null
            ? null
            : PemFiles.serverContext(
                certificates, Objects.requireNonNullElse(privateKey, certificates)),
        origins);
  }

  /** Serves until the process is told to stop. */
  public static void serve(KindredServer server, Console console) {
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

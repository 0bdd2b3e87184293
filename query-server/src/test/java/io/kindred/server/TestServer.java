package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.text.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A server on a free port of the loopback address, and short ways to call it. */
final class TestServer implements AutoCloseable {
  static final String C = "/v1/collections/c";

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String BOUNDARY = "edge-of-part";

  record Reply(int status, HttpHeaders headers, String text) {
    JsonNode body() {
      try {
        return Bodies.JSON.readTree(text);
      } catch (IOException e) {
        throw new AssertionError(text, e);
      }
    }

    String header(String name) {
      return headers.firstValue(name).orElse("");
    }

    JsonNode ok() {
      assertEquals(2, status / 100, text);
      return body();
    }

    void assertProblem(int expected, String detail) {
      assertEquals(expected, status, text);
      assertTrue(header("Content-Type").startsWith("application/problem+json"), text);
      assertTrue(body().get("detail").asText().contains(detail), text);
    }
  }

  /** A part of a form; a field has no file name. */
  record Part(String name, String fileName, byte[] content) {
    static Part file(String fileName, String text) {
      return new Part("file", fileName, text.getBytes(UTF_8));
    }

    static Part field(String name, String text) {
      return new Part(name, null, text.getBytes(UTF_8));
    }
  }

  final List<String> problems = Collections.synchronizedList(new ArrayList<>());
  final List<String> requests = Collections.synchronizedList(new ArrayList<>());
  final KindredServer server;

  TestServer(Path folder) {
    this(folder, ApiKeys.NONE, ServerOptions.DEFAULT_WORKERS, ServerOptions.DEFAULT_QUEUE);
  }

  TestServer(Path folder, ApiKeys keys, int workers, int queue) {
    server =
        KindredServer.start(
            folder,
            new ServerOptions(
                ServerOptions.LOOPBACK, 0, keys, workers, queue, problems::add, requests::add));
  }

  TestServer(Path folder, ServerOptions options) {
    server = KindredServer.start(folder, options);
  }

  /** Makes a collection whose own encoder keeps the server from training one. */
  static void collection(Path folder, String... molecules) {
    Encoder<?> encoder =
        ((GraphEncoderType) Encoders.named("gated"))
            .train(
                List.of(), ExactRelevance.containment(), TrainingSettings.seeded(1).withSteps(0));
    IndexRequest.Builder request = IndexRequest.of().kind(Kind.GRAPHS);
    Internals.addEncoder(request, Source.of("seeded.kenc", encoder.toBytes()));
    if (molecules.length > 0) {
      request.file("m.smi", String.join("\n", molecules).getBytes(UTF_8));
    }
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(request.build());
    }
  }

  /** Sends JSON in which single quotes stand for double ones. */
  Reply json(String method, String path, String body, String... headers) {
    return send(method, path, body.replace('\'', '"').getBytes(UTF_8), headers);
  }

  Reply get(String path, String... headers) {
    return json("GET", path, "", headers);
  }

  Reply send(String method, String path, byte[] body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server.url() + path))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    if (headers.length > 0) {
      request.headers(headers);
    }
    HttpResponse<String> response =
        CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    return new Reply(response.statusCode(), response.headers(), response.body());
  }

  Reply form(String path, Part... parts) {
    ByteArrayOutputStream form = new ByteArrayOutputStream();
    for (Part part : parts) {
      String file = part.fileName == null ? "" : "; filename=\"" + part.fileName + "\"";
      String head = "--%s\r\nContent-Disposition: form-data; name=\"%s\"%s\r\n\r\n";
      form.writeBytes(head.formatted(BOUNDARY, part.name, file).getBytes(UTF_8));
      form.writeBytes(part.content);
      form.writeBytes("\r\n".getBytes(UTF_8));
    }
    form.writeBytes(("--" + BOUNDARY + "--\r\n").getBytes(UTF_8));
    return send(
        "POST",
        path,
        form.toByteArray(),
        "Content-Type",
        "multipart/form-data; boundary=" + BOUNDARY);
  }

  /** Opens a connection and sends this text as it is. */
  Socket raw(String request) throws IOException {
    Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort());
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  /**
   * Takes a place in the queue of reads, until a closing brace is sent. The server asks for a body
   * only once it has admitted the request, so nothing has to poll for that, and compete with it.
   */
  Socket holdRead() throws IOException {
    Socket socket =
        raw(
            "POST "
                + C
                + "/search HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n");
    assertEquals("HTTP/1.1 100", new String(socket.getInputStream().readNBytes(12), UTF_8));
    socket.getOutputStream().write('{');
    return socket;
  }

  /** Waits until no read is under way. Asking for metrics takes no place in the queue. */
  void awaitNoReads() {
    await(() -> metric("kindred_reads_active") == 0);
  }

  /** The job once it has ended. */
  JsonNode finished(Reply started) {
    assertEquals(202, started.status, started.text);
    String path = started.header("Location");
    await(() -> !Set.of("queued", "running").contains(get(path).ok().get("state").asText()));
    return get(path).ok();
  }

  double metric(String name) {
    return get("/metrics")
        .text
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }

  /** The limit only keeps a failing test from hanging. */
  static void await(BooleanSupplier condition) {
    Deadline end = Deadline.after(Duration.ofMinutes(3));
    while (!condition.getAsBoolean()) {
      assertFalse(end.hasPassed(), "it never happened");
      LockSupport.parkNanos(30_000_000);
    }
  }

  @Override
  public void close() {
    server.close();
    assertEquals(List.of(), problems);
  }
}

package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kindred.server.KindredServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** An unpacked copy of what a release stored, on which its recorded calls are made again. */
final class ReleasedFolder implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  /** A training state resumes only on inputs of the same age. */
  private static final FileTime WRITTEN = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

  private final Path folder;
  private KindredServer server;
  private HttpClient client;

  ReleasedFolder(InputStream archive, Path folder) throws IOException {
    this.folder = folder;
    try (ZipInputStream zip = new ZipInputStream(archive)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
        Files.setLastModifiedTime(file, WRITTEN);
      }
    }
  }

  /**
   * Makes a call: a command's words, or an HTTP method, a path and perhaps a body. A word that
   * starts with @ is a path in the folder. The answer has the {@code status} and the {@code lines}.
   */
  JsonNode call(List<String> words) throws IOException, InterruptedException {
    if (words.get(0).matches("[A-Z]+")) {
      return request(words.get(0), words.get(1), words.size() > 2 ? words.get(2) : "");
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        words.stream()
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    int exit = Main.run(args, new PrintWriter(out), new PrintWriter(err));
    return answer(exit, exit == 0 ? out.toString() : err.toString());
  }

  private JsonNode request(String method, String path, String body)
      throws IOException, InterruptedException {
    if (server == null) {
      server = KindredServer.start(folder.resolve("collections"), 0, System.err::println);
      client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }
    boolean upload = body.startsWith("@");
    HttpResponse<String> response =
        client.send(
            HttpRequest.newBuilder(URI.create(server.url()).resolve(path))
                .header(
                    "Content-Type",
                    upload ? "multipart/form-data; boundary=part-end" : "application/json")
                .method(
                    method,
                    BodyPublishers.ofByteArray(
                        upload ? form(body.substring(1)) : body.getBytes(UTF_8)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    JsonNode answer = answer(response.statusCode(), response.body());
    // A job is answered by its last state.
    while (answer.at("/lines/0/state").asText().matches("queued|running")) {
      Thread.sleep(10);
      answer = request("GET", "/v1/jobs/" + answer.at("/lines/0/id").asText(), "");
    }
    return answer;
  }

  private byte[] form(String name) throws IOException {
    Path file = folder.resolve(name);
    String head =
        "--part-end\r\nContent-Disposition: form-data; name=\"file\"; filename=\""
            + file.getFileName()
            + "\"\r\n\r\n";
    ByteArrayOutputStream form = new ByteArrayOutputStream();
    form.write(head.getBytes(UTF_8));
    Files.copy(file, form);
    form.write("\r\n--part-end--\r\n".getBytes(UTF_8));
    return form.toByteArray();
  }

  private JsonNode answer(int status, String text) throws IOException {
    ObjectNode answer = JSON.createObjectNode().put("status", status);
    ArrayNode lines = answer.putArray("lines");
    for (String line : text.replace(folder + "/", "@").lines().toList()) {
      lines.add(line.startsWith("{") ? JSON.readTree(line) : TextNode.valueOf(line));
    }
    return answer;
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }
}

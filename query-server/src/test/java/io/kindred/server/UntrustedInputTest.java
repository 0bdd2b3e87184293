package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.index.KindredCollection;
import io.kindred.index.json.JsonText;
import io.kindred.server.TestServer.Part;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a client sends stays data: it names no file of the server's, and writes no line of its log.
 */
class UntrustedInputTest {
  private static final String MODELS = "/v1/collections/m";

  @TempDir Path folder;
  private Path served;
  private TestServer http;

  @BeforeEach
  void start() throws IOException {
    served = Files.createDirectory(folder.resolve("served"));
    TestServer.collection(served.resolve("c"), "CO a");
    http = new TestServer(served);
  }

  @AfterEach
  void stop() {
    http.close();
  }

  @Test
  void namesAndIdsNeverBecomePaths() throws IOException {
    TestServer.collection(folder.resolve("private"), "CO a");
    for (String name :
        List.of("..%2Fprivate", "c%2F..%2F..%2Fprivate", "%2E%2E", "..%5Cprivate", "a%00b")) {
      for (String method : List.of("GET", "PUT", "DELETE")) {
        TestServer.Reply reply = http.json(method, "/v1/collections/" + name, "");
        assertEquals(4, reply.status() / 100, name);
        reply.assertProblem(reply.status(), "");
      }
    }
    http.json("POST", C + "/items", "{'id':'../../x','smiles':'C'}").ok();
    http.form(C + "/items", Part.file("../../x.smi", "CCN")).ok();
    assertEquals("../../x", http.get(C + "/items/..%2F..%2Fx").ok().get("id").asText());
    assertTrue(KindredCollection.exists(folder.resolve("private")));
    assertEquals(Set.of("served", "private"), Set.of(folder.toFile().list()));
    assertEquals(Set.of("c"), Set.of(served.toFile().list()));
  }

  @Test
  void aCheckpointCannotReferToAFileOfTheServer() throws IOException {
    LineageDemo.write(folder);
    Path secret = folder.resolve("models").resolve(LineageDemo.PARENT);
    String tensor;
    try (Checkpoint checkpoint = CheckpointFiles.open(secret)) {
      tensor = checkpoint.tensors().get(0).name();
    }
    http.json("PUT", MODELS, "{'kind':'models'}").ok();
    Path temporary = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    for (String target :
        List.of(secret.toString(), "../" + temporary.relativize(secret), LineageDemo.PARENT)) {
      byte[] shards = JsonText.of(Map.of("weight_map", Map.of(tensor, target))).getBytes(UTF_8);
      for (byte[] content : List.of(shards, onnxWithExternalData(target))) {
        // Its label puts it beside the secret.
        Part upload =
            new Part(
                "file", secret.resolveSibling("model.safetensors.index.json").toString(), content);
        String why = target.equals(LineageDemo.PARENT) ? "which is missing" : "outside its folder";
        http.form(MODELS + "/items", upload).assertProblem(400, why);
        http.form(MODELS + "/search", upload).assertProblem(400, why);
        assertTrue(
            http.finished(http.form(MODELS + "/jobs", upload))
                .get("detail")
                .asText()
                .contains(why));
      }
    }
    assertEquals(0, http.get(MODELS).ok().get("items").asInt());
  }

  /** A model with one tensor of 2 x 2 floats, kept in another file. */
  private static byte[] onnxWithExternalData(String location) {
    byte[] external =
        field(13, field(1, "location".getBytes(UTF_8)), field(2, location.getBytes(UTF_8)));
    byte[] shapeTypeAndPlace = {0x08, 2, 0x08, 2, 0x10, 1, 0x70, 1};
    byte[] graph = field(7, field(5, shapeTypeAndPlace, field(8, "w".getBytes(UTF_8)), external));
    return joined(new byte[] {0x08, 8}, graph, field(8, new byte[] {0x10, 13}));
  }

  private static byte[] field(int number, byte[]... parts) {
    byte[] content = joined(parts);
    byte[] head = {
      (byte) (number << 3 | 2), (byte) (content.length | 0x80), (byte) (content.length >> 7)
    };
    return joined(head, content);
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  @Test
  void aGraphFileCannotReferToAFileOfTheServer() throws IOException {
    Files.writeString(folder.resolve("X_graph_indicator.txt"), "1\n1\n");
    Path labels = Files.writeString(folder.resolve("X_node_labels.txt"), "secret\nsecret\n");
    Part edges = Part.file(folder.resolve("X_A.txt").toString(), "1, 2\n2, 1\n");
    http.form(C + "/items?format=tu", edges).assertProblem(400, "a TU collection needs");
    String xml =
        """
        <?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY x SYSTEM "%s">]>
        <graphml><graph id="g"><node id="n"><data key="label">&x;</data></node></graph></graphml>""";
    TestServer.Reply entity =
        http.form(C + "/items", Part.file("g.graphml", xml.formatted(labels.toUri())));
    assertEquals(400, entity.status());
    assertFalse(entity.text().contains("secret"), entity.text());

    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(archive)) {
      for (Map.Entry<String, String> file :
          Map.of("X_A.txt", "1, 2\n2, 1\n", "X_graph_indicator.txt", "1\n1\n", "new.smi", "CCS")
              .entrySet()) {
        zip.putNextEntry(new ZipEntry(folder.resolve(file.getKey()).toString()));
        zip.write(file.getValue().getBytes(UTF_8));
      }
    }
    assertEquals(
        2,
        http.form(C + "/items", new Part("file", "all.zip", archive.toByteArray()))
            .ok()
            .get("added")
            .asInt());
    assertFalse(Files.exists(folder.resolve("new.smi")));
    String labelled =
        "{'query':{'graph':{'nodes':[{'id':0,'label':'secret'}],'edges':[]}},'mode':'contains'}";
    assertEquals(0, http.json("POST", C + "/search", labelled).ok().get("hits").size());
    http.json("POST", C + "/search", "{'query':{'smiles':'" + labels + "'}}")
        .assertProblem(400, "not valid SMILES");
  }

  @Test
  void textInAFilterIsNoQuerySyntax() {
    http.json(
            "POST",
            C + "/items",
            "{'id':'odd','smiles':'C','metadata':{'t':'* OR t:[a TO z]'}}\n{'id':'plain','smiles':'C','metadata':{'t':'b'}}")
        .ok();
    String search =
        "{'query':{'smiles':'C'},'mode':'contains','filter':'t = \\'* OR t:[a TO z]\\''}";
    assertEquals(
        List.of("odd"), http.json("POST", C + "/search", search).ok().findValuesAsText("id"));
  }

  @Test
  void eachRequestIsOneLineOfTheLogAndOneSeriesOfItsRoute() throws IOException {
    http.get(C + "/items/x%0Aforged?key=hidden");
    try (Socket odd =
        http.raw("GET " + C + "/items/\u2028\u202e HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
      assertEquals("HTTP/1.1 4", new String(odd.getInputStream().readNBytes(10), UTF_8));
    }
    http.get("/nowhere");
    // A request is logged after its reply, so the next may overtake it.
    for (String path : List.of("/items/x", "/nowhere")) {
      TestServer.await(() -> List.copyOf(http.requests).toString().contains(path));
    }
    List<String> lines = List.copyOf(http.requests);
    assertTrue(
        lines.stream()
            .allMatch(line -> line.matches("\\S+Z 127.0.0.1 GET /[!-~]+ 4\\d\\d [\\d.]+ms")),
        lines.toString());
    assertFalse(lines.toString().contains("hidden"));
    String metrics = http.get("/metrics").text();
    assertTrue(
        metrics.contains(
            "http_server_requests_seconds_count{method=\"GET\",status=\"400\",uri=\"/v1/collections/{name}/items/<id>\"}"),
        metrics);
    assertFalse(metrics.contains("forged") || metrics.contains("nowhere"));
  }

  @Test
  void theLaterOfTwoItemsInAnArrayIsStored() {
    String items =
        "[{'id':'x','smiles':'C','metadata':{'n':1}}, 7, {'id':'x','smiles':'N','metadata':{'n':2}}]";
    JsonNode summary =
        http.json("POST", C + "/items", items, "Content-Type", "application/json; charset=utf-8")
            .ok();
    assertEquals(1, summary.get("added").asInt());
    assertEquals("item 2", summary.at("/errors/0/place").asText());
    assertEquals(2, http.get(C + "/items/x").ok().at("/metadata/n").asInt());
    for (String cut : List.of("[", "[{'id':'y','smiles':'C'}", "[{'id':'y','smiles':'C'}] x")) {
      http.json("POST", C + "/items", cut, "Content-Type", "application/json")
          .assertProblem(400, "not valid JSON");
    }
    http.json(
            "POST",
            C + "/items",
            "--x\r\nbroken",
            "Content-Type",
            "multipart/form-data; boundary=x")
        .assertProblem(400, "multipart body cannot be read");
  }

  @Test
  void aDamagedCollectionHarmsNoOther() throws IOException {
    TestServer.collection(served.resolve("broken"), "CO a");
    Files.write(served.resolve("broken/index/_0.cfs"), new byte[3]);
    String search = "{'query':{'smiles':'C'},'mode':'contains'}";
    http.json("POST", "/v1/collections/broken/search", search)
        .assertProblem(500, "is damaged; kindred check");
    assertEquals(1, http.json("POST", C + "/search", search).ok().get("hits").size());
    assertTrue(
        http.get("/v1/collections")
            .ok()
            .at("/collections/0/error")
            .asText()
            .contains("is damaged"));
    http.json("DELETE", "/v1/collections/broken", "").ok();
    TestServer.await(() -> http.problems.size() == 1);
    assertTrue(http.problems.remove(0).contains("is damaged"));
  }
}

package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.server.TestServer.Reply;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KindredServerTest {
  private static final String ETHANOL =
      """
      {"id":"g/1","nodes":[{"id":0,"label":"C"},{"id":1,"label":"O"}],\
      "edges":[{"source":0,"target":1,"label":"1"}],"metadata":{"year":2020}}""";

  @TempDir Path folder;
  private TestServer http;

  @BeforeEach
  void start() {
    http = new TestServer(folder);
    assertEquals(201, send("PUT", "/v1/collections/c", "{\"kind\":\"graphs\"}").status());
  }

  @AfterEach
  void stop() {
    http.close();
  }

  private Reply send(String method, String path, String body) {
    return http.send(method, path, body.getBytes(UTF_8), "Content-Type", "application/x-ndjson");
  }

  private Reply upload(String path, String name, byte[] content) {
    return http.form(path, new TestServer.Part("file", name, content));
  }

  private JsonNode search(String request) {
    return send("POST", "/v1/collections/c/search", request).ok();
  }

  @Test
  void itemsAreWrittenFoundReadAndDeleted() throws Exception {
    String lines =
        ETHANOL.replace("2020", "1999")
            + "\n{broken\n\n"
            + ETHANOL
            + "\n{\"id\":\"n\",\"smiles\":\"CCN\"}";
    JsonNode summary = send("POST", "/v1/collections/c/items", lines).body();
    assertEquals(2, summary.get("added").asInt());
    assertEquals("line 2", summary.at("/errors/0/place").asText());

    JsonNode reply =
        search("{\"query\":{\"smiles\":\"OC\"},\"mode\":\"contains\",\"filter\":\"year > 2000\"}");
    assertEquals(
        "[{\"id\":\"g/1\",\"distance\":0,\"verified\":true,\"mapping\":[1,0],\"metadata\":{\"year\":2020}}]",
        reply.get("hits").toString());
    assertEquals("{\"value\":1,\"exact\":true}", reply.get("total").toString());
    reply =
        search(
            "{\"query\":{\"graph\":"
                + ETHANOL
                + "},\"mode\":\"edit\",\"costs\":{\"node-insert\":2}}");
    assertEquals(4, reply.at("/hits/1/distance").asInt());

    JsonNode item = send("GET", "/v1/collections/c/items/g%2F1", "").body();
    assertEquals(
        1, send("POST", "/v1/collections/c/items", item.toString()).body().get("replaced").asInt());
    assertEquals(item, send("GET", "/v1/collections/c/items/g/1", "").body());
    assertEquals(200, send("DELETE", "/v1/collections/c/items/g%2F1", "").status());
    assertEquals(404, send("GET", "/v1/collections/c/items/g%2F1", "").status());
    assertEquals(1, search("{\"query\":{\"id\":\"n\"}}").get("hits").size());
  }

  @Test
  void filesAreUploadedAsItemsAndAsQueries() throws Exception {
    assertEquals(
        2,
        upload("/v1/collections/c/items", "m.smi", "CCO a\nCCCCN b".getBytes(UTF_8))
            .body()
            .get("added")
            .asInt());
    assertEquals(
        "b",
        upload("/v1/collections/c/search", "q.smi", "NCCCC".getBytes(UTF_8))
            .body()
            .at("/hits/0/id")
            .asText());
  }

  @Test
  void modelsUseTheSameRoutes(@TempDir Path files) throws Exception {
    byte[] suspect = Files.readAllBytes(LineageDemo.write(files));
    byte[] parent = Files.readAllBytes(files.resolve("models").resolve(LineageDemo.PARENT));
    send("PUT", "/v1/collections/m", "{\"kind\":\"models\"}");
    assertEquals(200, upload("/v1/collections/m/items", "parent.safetensors", parent).status());
    Reply cut = upload("/v1/collections/m/items", "cut.safetensors", Arrays.copyOf(parent, 900));
    assertTrue(
        cut.body().get("detail").asText().startsWith("cut.safetensors"), cut.body().toString());
    assertEquals(
        "related",
        upload("/v1/collections/m/search", "q", suspect).body().at("/hits/0/verdict").asText());
    assertEquals(
        "parent.safetensors",
        upload("/v1/collections/m/origin", "q", suspect).body().at("/parents/0/id").asText());
    assertEquals(
        0,
        send("POST", "/v1/collections/m/origin", "{\"query\":{\"id\":\"parent.safetensors\"}}")
            .body()
            .get("parents")
            .size());
  }

  @Test
  void collectionsAreListedAndDropped() throws Exception {
    assertEquals("ok", send("GET", "/health", "").body().get("status").asText());
    assertEquals(200, send("PUT", "/v1/collections/c", "").status());
    assertEquals(0, search("{\"query\":{\"smiles\":\"C\"}}").get("hits").size());
    assertEquals("c", send("GET", "/v1/collections", "").body().at("/collections/0/name").asText());
    assertEquals(200, send("DELETE", "/v1/collections/c", "").status());
    assertFalse(Files.exists(folder.resolve("c")));
    assertEquals(404, send("GET", "/v1/collections/c", "").status());
  }

  @Test
  void aCollectionThatHasGrownIsTrainedInTheBackground() throws Exception {
    String lines =
        IntStream.range(0, 100)
            .mapToObj(
                i -> "C".repeat(1 + i % 5) + "NOS".charAt(i % 3) + "C".repeat(i % 7) + " m" + i)
            .collect(Collectors.joining("\n"));
    upload("/v1/collections/c/items", "m.smi", lines.getBytes(UTF_8));
    TestServer.await(() -> http.get(TestServer.C).ok().at("/encoders/0/trained").asBoolean());
    assertFalse(search("{\"query\":{\"id\":\"m1\"}}").has("warnings"));
    JsonNode info = send("GET", "/v1/collections/c", "").body();
    assertEquals(100, info.get("items").asInt());
  }

  @Test
  void wrongRequestsGetProblemDocuments() throws Exception {
    String search = "/v1/collections/c/search";
    String[][] cases = {
      {"POST", search, "{", "400", "not valid JSON"},
      {"POST", search, "{}", "400", "must hold one of smiles"},
      {"POST", search, "{\"query\":{\"smiles\":\"C1C\"}}", "400", "not valid SMILES"},
      {"POST", search, "{\"query\":{\"smiles\":\"C\"},\"top\":3}", "400", "no field 'top'"},
      {"POST", search, "{\"query\":{\"smiles\":\"C\"},\"k\":\"3\"}", "400", "'k' must be a whole"},
      {"POST", search, "{\"query\":{\"smiles\":\"C\"},\"k\":0}", "400", "k must be at least 1"},
      {"POST", search, "{\"query\":{\"smiles\":\"C\"},\"mode\":\"x\"}", "400", "choose from"},
      {"POST", search, "{\"query\":{\"id\":\"x\"}}", "404", "no item 'x'"},
      {"POST", "/v1/collections/x/search", "{}", "404", "no collection 'x'"},
      {"POST", "/v1/collections/c/items", "{\"smiles\":\"C\"}", "400", "needs an \"id\""},
      {"POST", "/v1/collections/c/items?format=nope", "", "400", "no items"},
      {"PUT", "/v1/collections/c", "{\"kind\":\"models\"}", "409", "holds graphs"},
      {"PUT", "/v1/collections/.hidden", "", "400", "starts with a letter"},
      {"GET", search, "", "405", ""},
      {"GET", "/nowhere", "", "404", ""}
    };
    for (String[] wrong : cases) {
      send(wrong[0], wrong[1], wrong[2]).assertProblem(Integer.parseInt(wrong[3]), wrong[4]);
    }
  }

  @Test
  void anotherSitesPageIsRefused() throws Exception {
    assertEquals(
        403,
        http.send("DELETE", "/v1/collections/c", new byte[0], "Origin", "http://localhost:1")
            .status());
    assertEquals(200, http.get("/v1/collections/c", "Origin", http.server.url()).status());
  }
}

package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.json.JsonText;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Listing, fetching, changing and deleting items, and the slips that must not cost any. */
class ItemRoutesTest {
  @TempDir Path folder;
  private TestServer http;

  @BeforeEach
  void start() {
    TestServer.collection(folder.resolve("c"), "CO a", "CN b", "CCS c");
    http = new TestServer(folder);
  }

  @AfterEach
  void stop() {
    http.close();
  }

  private List<String> ids() {
    return http.get(C + "/items").ok().findValuesAsText("id");
  }

  private TestServer.Reply post(String route, Object body) {
    return http.send("POST", C + route, JsonText.of(body).getBytes(UTF_8));
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  @Test
  void noSlipInAPathDropsTheCollectionOrAnotherItem() {
    for (String slip :
        List.of(
            "/",
            "//",
            "/.",
            "/items/..",
            "/items/%2e%2e",
            "/items/",
            "/items",
            ";x",
            "?id=a",
            "/items/a/",
            "/items/x/../../")) {
      int status = http.json("DELETE", C + slip, "").status();
      assertEquals(4, status / 100, slip + " gave " + status);
      assertEquals(List.of("a", "b", "c"), ids(), slip);
    }
    http.json("DELETE", C, "").ok();
  }

  @Test
  void everyIdCanBeFetchedChangedAndDeletedAsItWasWritten() {
    List<String> inPaths =
        List.of(
            "e\u0301",
            " padded ",
            "字".repeat(1024),
            "x/y",
            "x/",
            "1+1",
            "100%",
            "a;b",
            "q?#",
            "C:\\m",
            "a//b");
    List<String> inBodiesOnly = List.of(".", "..", "x/../y", "nul\0");
    for (String id : Stream.concat(inPaths.stream(), inBodiesOnly.stream()).toList()) {
      Object item = Map.of("id", id, "smiles", "P");
      post("/items", item).ok();
      assertEquals(1, post("/fetch", Map.of("ids", List.of(id))).ok().get("items").size(), id);
      Object change = Map.of("items", List.of(Map.of("id", id, "metadata", Map.of("n", 1))));
      assertEquals(1, post("/update", change).ok().get("updated").asInt(), id);
      post("/search", Map.of("query", Map.of("id", id))).ok();
      if (inPaths.contains(id)) {
        String path = C + "/items/" + encoded(id);
        assertEquals(1, http.get(path).ok().at("/metadata/n").asInt(), id);
        http.json("DELETE", path, "").ok();
        post("/items", item).ok();
      }
      assertEquals(1, post("/delete", Map.of("ids", List.of(id))).ok().get("deleted").asInt(), id);
    }
    assertEquals(List.of("a", "b", "c"), ids());
  }

  @Test
  void itemsAreListedPatchedAndDeletedByFilter() {
    JsonNode patched =
        http.json("PATCH", C + "/items/a", "{'metadata':{'n':9007199254740993,'t':'x'}}").ok();
    assertEquals("{\"n\":9007199254740993,\"t\":\"x\"}", patched.get("metadata").toString());
    http.json("PATCH", C + "/items/a", "{'metadata':{'n':null}}").ok();
    http.json("PATCH", C + "/items/z", "{'metadata':{}}").assertProblem(404, "no item 'z'");
    http.json("PATCH", C + "/items/a", "{'t':1}").assertProblem(400, "no field 't'");

    JsonNode first = http.get(C + "/items?limit=2&facets=t&fields=").ok();
    assertEquals("{\"t\":[{\"value\":\"x\",\"count\":1}]}", first.get("facets").toString());
    assertEquals("{}", first.at("/items/0/metadata").toString());
    JsonNode second = http.get(C + "/items?cursor=" + first.get("cursor").asText()).ok();
    assertEquals(List.of("c"), second.findValuesAsText("id"));
    assertTrue(second.get("cursor").isNull());

    http.json("POST", C + "/delete", "{}").assertProblem(400, "either 'ids' or 'filter'");
    http.json("POST", C + "/delete", "{'filter':''}").assertProblem(400, "the filter is empty");
    assertEquals(2, post("/delete", Map.of("filter", "t not exists")).ok().get("deleted").asInt());
    assertEquals(List.of("a"), ids());
  }

  @Test
  void aBatchAnswersEachSearchThoughOneIsWrong() {
    String searches =
        "{'searches':[{'query':{'smarts':'S'}},{'query':{'smiles':'C('}},{'query':{'smarts':'O'}}]}";
    JsonNode results = http.json("POST", C + "/searches", searches).ok().get("results");
    assertEquals(List.of("c", "a"), results.findValuesAsText("id"));
    assertEquals(400, results.at("/1/error/status").asInt());
  }

  @Test
  void aDumpCanBePostedToAnotherCollection() {
    String dump = http.get(C + "/dump").text();
    assertEquals(3, dump.lines().count());
    http.json("PUT", "/v1/collections/d", "").ok();
    http.send("POST", "/v1/collections/d/items", dump.getBytes(UTF_8)).ok();
    assertEquals(dump, http.get("/v1/collections/d/dump").text());
  }

  @Test
  void pairsAndTheirClustersAreStreamed() {
    assertEquals(
        "{\"a\":\"a\",\"b\":\"b\",\"distance\":1}\n",
        post("/pairs", Map.of("mode", "edit", "maxDistance", 1)).text());
    assertEquals(
        "{\"ids\":[\"a\",\"b\",\"c\"]}\n",
        post("/pairs", Map.of("mode", "edit", "maxDistance", 3, "clusters", true)).text());
    post("/pairs", Map.of("mode", "edit")).assertProblem(400, "largest distance");
  }

  @Test
  void theRowsOfVectorsLieAsFarApartAsTheirItems() throws Exception {
    Path file = folder.resolve("vectors.npz");
    try (InputStream in = URI.create(http.server.url() + C + "/vectors").toURL().openStream()) {
      Files.copy(in, file);
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      byte[] ids = zip.getInputStream(zip.getEntry("ids.npy")).readAllBytes();
      assertEquals("abc", new String(ids, 128, ids.length - 128, "UTF-32LE"));
      byte[] bytes = zip.getInputStream(zip.getEntry("vectors.npy")).readAllBytes();
      FloatBuffer values =
          ByteBuffer.wrap(bytes).position(128).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      int columns = values.remaining() / 3;
      double distance =
          IntStream.range(0, columns)
              .mapToDouble(i -> Math.abs(values.get(i) - values.get(2 * columns + i)))
              .sum();
      JsonNode hit = post("/search", Map.of("query", Map.of("id", "a"), "filter", "id = 'c'")).ok();
      assertEquals(hit.at("/hits/0/distance").asDouble(), distance, 1e-4 * distance);
    }
    http.get(C + "/vectors?encoder=x").assertProblem(400, "no encoder 'x'");
  }

  @Test
  void anUnknownQueryParameterIsRefused() {
    http.json("POST", C + "/items?strickt=true", "{'id':'d','smiles':'P'}")
        .assertProblem(400, "no query parameter 'strickt'");
    http.get(C + "/items?limit=1&limit=2").assertProblem(400, "'limit' twice");
    http.get("/health?probe=1").ok();
  }
}

package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds {@code openapi.json} to the routes, to the fields that they take, and to their replies. */
class OpenApiTest {
  @TempDir static Path folder;
  private static TestServer http;
  private static JsonNode api;

  @BeforeAll
  static void start() {
    TestServer.collection(folder.resolve("c"), "CO a", "CN b");
    http = new TestServer(folder);
    api = http.get("/openapi.json").ok();
  }

  @AfterAll
  static void stop() {
    http.close();
  }

  @Test
  void theOperationsAreTheRoutesWithTheirAccess() {
    Set<String> real = new TreeSet<>();
    for (Routes.Route route : http.server.routes()) {
      // The page's own files are no part of the API.
      if (route.path().matches("/v1/.*|/health|/ready|/metrics|/openapi.json")) {
        String path = route.path().replace('<', '{').replace('>', '}');
        real.add(
            (route.method().name() + " " + path + " " + route.access()).toLowerCase(Locale.ROOT));
      }
    }
    Set<String> described = new TreeSet<>();
    for (Map.Entry<String, JsonNode> path : api.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        String access = operation.getValue().at("/security/0/apiKey/0").asText("open");
        described.add(operation.getKey() + " " + path.getKey() + " " + access);
      }
    }
    assertEquals(real, described);
    api.findValuesAsText("$ref")
        .forEach(ref -> assertTrue(api.at(ref.substring(1)).isObject(), ref));
  }

  @Test
  void theFieldsOfRequestsAreThoseThatTheRoutesTake() {
    assertEquals(fields("Search"), taken("/search", "'query':{'id':'a'}"));
    assertEquals(fields("PairsRequest"), taken("/pairs", "'mode':'same'"));
    Set<String> ofJobs = taken("/jobs", "'type':'train'");
    ofJobs.addAll(taken("/jobs", "'type':'reindex'"));
    assertEquals(fields("JobRequest"), ofJobs);
    WriteOptions.NAMES.forEach(
        name -> assertTrue(api.at("/components/parameters").has(name), name));
  }

  /** OpenAPI Generator reads only a body's first type, and only {@code binary} as a file. */
  @Test
  void aGeneratedClientCanAddInBatchesUploadAndDownload() {
    assertEquals("application/json", firstType(operation("items").at("/requestBody/content")));
    assertEquals(
        "application/json", firstType(operation("jobs").at("/requestBody/content")), "training");
    JsonNode upload = operation("uploads").at("/requestBody/content");
    assertEquals(1, upload.size());
    assertEquals("multipart/form-data", firstType(upload));
    assertEquals(
        "binary", api.at("/components/schemas/Files/properties/file/items/format").asText());
    for (String route : List.of("export", "pairs", "dump", "vectors")) {
      for (JsonNode body : operation(route).at("/responses/200/content")) {
        assertEquals("binary", body.at("/schema/format").asText(), route);
      }
    }
    http.json("POST", C + "/uploads", "{'type':'reindex'}").assertProblem(400, "multipart");
    JsonNode job =
        http.finished(http.form(C + "/uploads?idPrefix=u-", TestServer.Part.file("m.smi", "CF f")));
    assertEquals(1, job.at("/summary/added").asInt());
    http.get(C + "/items/u-f").ok();
  }

  private static JsonNode operation(String route) {
    JsonNode methods = api.get("paths").get("/v1/collections/{name}/" + route);
    return methods.has("post") ? methods.get("post") : methods.get("get");
  }

  private static String firstType(JsonNode content) {
    return content.fieldNames().next();
  }

  private static Set<String> fields(String schema) {
    return api.at("/components/schemas/" + schema + "/properties")
        .propertyStream()
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  /** The refusal of an unknown field lists the known ones. */
  private static Set<String> taken(String route, String needed) {
    String detail =
        http.json("POST", C + route, "{" + needed + ",'?':1}").body().get("detail").asText();
    return new HashSet<>(List.of(detail.replaceFirst(".*it takes ", "").split(", ")));
  }

  @Test
  void repliesHaveTheDescribedFields() {
    String edit = "{'query':{'smiles':'CS'},'mode':'edit','k':1}";
    assertFits("Result", http.json("POST", C + "/search", edit).ok());
    assertFits("Result", http.json("POST", C + "/search", "{'query':{'id':'a'}}").ok());
    assertFits("Summary", http.json("POST", C + "/items", "{'id':'s','smiles':'S'}\n{}").ok());
    assertFits("Item", http.get(C + "/items/a").ok());
    assertFits("Item", http.json("PATCH", C + "/items/a", "{'metadata':{'n':1}}").ok());
    assertFits("ItemPage", http.get(C + "/items?facets=n").ok());
    assertFits("Fetched", http.json("POST", C + "/fetch", "{'ids':['a','z']}").ok());
    assertFits("Updated", http.json("POST", C + "/update", "{'items':[]}").ok());
    assertFits("Deleted", http.json("POST", C + "/delete", "{'ids':['z']}").ok());
    assertFits("Deleted", http.json("DELETE", C + "/items/s", "").ok());
    assertFits("Collection", http.get(C).ok());
    assertFits("Job", http.finished(http.json("POST", C + "/jobs", "{'type':'reindex'}")));
    assertFits("Problem", http.get("/v1/jobs/x").body());
  }

  private static void assertFits(String schema, JsonNode value) {
    assertFits(api.at("/components/schemas/" + schema), value, schema);
  }

  private static void assertFits(JsonNode given, JsonNode value, String place) {
    JsonNode schema = given.has("$ref") ? api.at(given.get("$ref").asText().substring(1)) : given;
    String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
    String allowed = (schema.has("oneOf") ? schema.get("oneOf") : schema.path("type")).toString();
    assertTrue(
        allowed.contains(type) || (value.isIntegralNumber() && allowed.contains("integer")), place);
    schema.path("required").forEach(name -> assertTrue(value.has(name.asText()), place + name));
    if (schema.has("properties")) {
      value.forEachEntry(
          (name, field) ->
              assertFits(schema.get("properties").path(name), field, place + "." + name));
    } else if (value.isArray()) {
      value.forEach(element -> assertFits(schema.get("items"), element, place));
    }
  }
}

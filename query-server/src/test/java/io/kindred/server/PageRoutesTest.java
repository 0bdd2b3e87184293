package io.kindred.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page's files and routes, without a browser. */
class PageRoutesTest {
  private static final String PICTURES = TestServer.C + "/pictures";

  @TempDir static Path folder;
  private static TestServer http;

  @BeforeAll
  static void start() {
    TestServer.collection(
        folder.resolve("c"),
        "O=C1CC2CCCN12 lactam",
        "CO methanol",
        "CN methylamine",
        "CS mercaptan");
    http = new TestServer(folder);
  }

  @AfterAll
  static void stop() {
    http.close();
  }

  @Test
  void onlyThePagesOwnFilesAreServed() {
    TestServer.Reply page = http.get("/");
    assertTrue(page.header("Content-Type").startsWith("text/html"));
    assertTrue(page.header("Content-Security-Policy").startsWith("default-src 'none'"));
    assertFalse(page.header("Content-Security-Policy").contains("unsafe"));
    String tag = http.get("/page/cytoscape.js").header("ETag");
    assertEquals(304, http.get("/page/cytoscape.js", "If-None-Match", tag).status());
    for (String name : List.of("absent.js", "Mark.class", "..%2Fopenapi.json")) {
      assertEquals(4, http.get("/page/" + name).status() / 100, name);
    }
  }

  @Test
  void suggestionsLeaveDeletedItemsOut() {
    http.json("DELETE", TestServer.C + "/items/mercaptan", "").ok();
    assertEquals(
        "[\"methanol\",\"methylamine\"]",
        http.get(TestServer.C + "/ids?prefix=me").ok().get("ids").toString());
    assertEquals(
        "[\"methanol\",\"methylamine\",\"lactam\"]",
        http.get(TestServer.C + "/overview").ok().get("sample").toString());
  }

  @Test
  void aMappingThatDoesNotFitIsDrawnUnmarked() {
    String request =
        "{'query':{'smiles':'C=O'},'mode':'contains','hits':[{'id':'lactam','mapping':%s},{'id':'gone'}]}";
    JsonNode hits = http.json("POST", PICTURES, request.formatted("[1,0]")).ok().get("hits");
    assertTrue(hits.at("/0/hit/svg").asText().contains("var(--matched)"));
    assertTrue(hits.get(1).isNull());
    for (String mapping : List.of("[1]", "[1,1]", "[1,99]", "[-2,0]")) {
      String svg =
          http.json("POST", PICTURES, request.formatted(mapping))
              .ok()
              .at("/hits/0/hit/svg")
              .asText();
      assertTrue(svg.startsWith("<svg") && !svg.contains("var(--matched)"), mapping);
    }
    http.json("POST", PICTURES, request.formatted("['a']")).assertProblem(400, "whole numbers");
    http.json("POST", PICTURES, "{'hits':[" + "{},".repeat(50) + "{}]}")
        .assertProblem(400, "may have 50 entries");
    http.json("POST", TestServer.C + "/family", "{'ids':['lactam']}")
        .assertProblem(400, "only models");
  }

  @Test
  void noLabelReachesTheSvg() {
    String query =
        "{'query':{'graph':{'molecule':true,'nodes':[{'id':0,'label':'<script>'}],'edges':[]}}}";
    String svg = http.json("POST", PICTURES, query).ok().at("/query/svg").asText();
    assertTrue(svg.startsWith("<svg"), svg);
    assertFalse(svg.contains("script"), svg);
  }
}

package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.server.TestServer.Part;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadingOptionsTest {
  private static final String GRAPH =
      "{'id':'g','nodes':[{'id':'u','name':'add 1'},{'id':'v','name':'mul 2'}],'edges':[['u','v']]}";

  @Test
  void uploadsSetTheOptionsThatQueriesAreReadWith(@TempDir Path folder) {
    TestServer.collection(folder.resolve("c"));
    try (TestServer server = new TestServer(folder)) {
      server
          .json("POST", C + "/items?labelPattern=(", GRAPH)
          .assertProblem(400, "no regular expression");
      server.json("POST", C + "/items?labelColumn=name&labelPattern=%5Ba-z%5D%2B", GRAPH).ok();
      assertEquals("name", server.get(C).ok().at("/reading/labelColumn").asText());
      JsonNode item = server.get(C + "/items/g").ok();
      assertEquals("{\"id\":1,\"name\":\"v\",\"label\":\"mul\"}", item.at("/nodes/1").toString());

      String other = GRAPH.replace(" 1", " 7").replace("'u'", "'x'");
      for (String query : List.of(other, item.toString())) {
        String search = "{'mode':'same','query':{'graph':" + query + "}}";
        assertEquals(
            "[\"u\",\"v\"]",
            server.json("POST", C + "/search", search).ok().at("/hits/0/names").toString());
        assertTrue(
            server
                .json("POST", C + "/export?format=csv", search)
                .text()
                .contains("\"\"u\"\",\"\"v\"\""));
      }
      JsonNode edit =
          server
              .form(
                  C + "/search",
                  Part.file("q.json", other.replace("add", "sub").replace('\'', '"')),
                  Part.field("request", "{\"mode\":\"edit\"}"))
              .ok()
              .at("/hits/0/edits/0");
      assertEquals(
          "sub x u",
          edit.get("from").asText()
              + " "
              + edit.at("/queryNames/0").asText()
              + " "
              + edit.at("/hitNames/0").asText());

      String twice = "{'query':{'graph':{'edges':[[0,1],[0,1]]}}}";
      assertTrue(
          server
              .json("POST", C + "/search", twice)
              .ok()
              .get("warnings")
              .toString()
              .contains("merged"));

      Part clusters =
          Part.file("f.dot", "graph { subgraph cluster_a { a } subgraph cluster_b { b } }");
      server.finished(server.form(C + "/jobs", clusters, Part.field("split", "clusters")));
      server.get(C + "/items/f.dot:b").ok();
    }
  }
}

package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PagingTest {
  private static final String CARBON = "{'query':{'smiles':'C'},'mode':'contains'";

  @TempDir Path folder;
  private TestServer http;

  @BeforeEach
  void start() {
    TestServer.collection(folder.resolve("c"), "CO a", "CO b", "CN c", "CCC d", "O water");
    http = new TestServer(folder);
  }

  @AfterEach
  void stop() {
    http.close();
  }

  @Test
  void cursorsLeadThroughAllHits() {
    List<String> ids = new ArrayList<>();
    String cursor = "null";
    do {
      JsonNode page =
          http.json("POST", C + "/search", CARBON + ",'k':2,'cursor':" + cursor + "}").ok();
      ids.addAll(page.get("hits").findValuesAsText("id"));
      cursor = page.get("cursor").toString();
    } while (!cursor.equals("null"));
    assertEquals(List.of("a", "b", "c", "d"), ids);
    http.json("POST", C + "/search", CARBON + ",'cursor':'x'}").assertProblem(400, "no cursor");
  }

  private List<String> export(String format, String body) {
    TestServer.Reply reply = http.json("POST", C + "/export?format=" + format, body);
    assertEquals(200, reply.status(), reply.text());
    assertTrue(reply.header("Content-Disposition").startsWith("attachment"));
    return reply.text().lines().toList();
  }

  @Test
  void aDownloadHasAllHitsOrTheNearestThatWereAskedFor() {
    JsonNode hits = http.json("POST", C + "/search", CARBON + "}").ok().get("hits");
    assertEquals(
        hits.valueStream().map(JsonNode::toString).toList(), export("jsonl", CARBON + ",'k':1}"));
    assertEquals(List.of("CO\ta", "CO\tb", "CN\tc", "CCC\td"), export("smiles", CARBON + "}"));
    assertEquals(2, export("jsonl", "{'query':{'id':'a'},'mode':'edit','k':2}").size());
    assertEquals(5, export("jsonl", "{'query':{'id':'a'}}").size());
    http.json("POST", C + "/export?format=xls", CARBON + "}")
        .assertProblem(400, "jsonl, csv, smiles");
    http.json("POST", C + "/export", CARBON + ",'filter':'x=1'}").assertProblem(400, "named 'x'");
  }

  @Test
  void textStaysTextInADownload() {
    String item =
        "{'id':'=1+1\\nCC x','smiles':'S','metadata':{'@n':-1.5e-9,'ID':'+cmd,x','t':'a;=1'}}";
    http.json("POST", C + "/items", item).ok();
    String sulfur = "{'query':{'smiles':'S'},'mode':'contains'}";
    assertEquals(
        List.of(
            "id,distance,verified,verdict,smiles,'@n,metadata.id,t",
            "\"'=1+1",
            "CC x\",0,true,,S,-1.5E-9,\"'+cmd,x\",\"a;=1\""),
        export("csv", sulfur));
    assertEquals(List.of("S\t=1+1 CC x"), export("smiles", sulfur));
  }

  @Test
  void anIncompleteDownloadSaysSoInItsLastLine() {
    String late = CARBON + ",'timeoutMs':0.000001}";
    assertTrue(export("jsonl", late).get(0).startsWith("{\"complete\":false,\"detail\":"));
    assertTrue(export("csv", late).get(1).contains("# incomplete: the search ran out of time"));
    assertTrue(export("smiles", late).get(0).startsWith("# incomplete: "));
    http.json("POST", C + "/items", "{'id':'g','nodes':[{'id':0,'label':'C'}],'edges':[]}").ok();
    assertTrue(export("smiles", CARBON + "}").get(4).endsWith("as they have no SMILES: 'g'"));
    assertTrue(String.join("\n", export("sdf", CARBON + "}")).contains("have no molfile: 'g'"));
  }

  @Test
  void stereoAndMetadataComeBackAsSmilesAndAsSdf(@TempDir Path files) throws IOException {
    String smiles = "C[C@H](O)[C@H](C)Br |&1:1,3|";
    http.json("POST", C + "/items", "{'id':'r','smiles':'" + smiles + "','metadata':{'ki':2.5}}")
        .ok();
    String search = "{'query':{'smiles':'CBr'},'mode':'contains'}";
    assertEquals(List.of(smiles + "\tr"), export("smiles", search));
    Path sdf = Files.write(files.resolve("hits.sdf"), export("sdf", search));
    GraphRecord back = GraphFiles.readAll(sdf).get(0);
    assertEquals("r", back.id());
    assertEquals(Smiles.parse(smiles), back.graph());
    assertEquals(Map.of("ki", 2.5, "distance", 4L), back.metadata().asMap());
  }

  @Test
  void aDownloadGoesOnPastOnePage() {
    TestServer.collection(
        folder.resolve("many"),
        IntStream.range(0, 10_050).mapToObj(i -> "C m" + i).toArray(String[]::new));
    String text =
        http.json("POST", "/v1/collections/many/export?format=smiles", CARBON + "}").text();
    assertEquals(
        IntStream.range(0, 10_050).mapToObj(i -> "C\tm" + i).sorted().toList(),
        text.lines().toList());
  }
}

package io.kindred.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.nio.file.Path;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Graphs that are not molecules, and text that looks like markup, in the browser. */
class GraphPageTest {
  private static final String HOSTILE = "</svg><img src=x onerror=window.ran=1><b>&amp;../?#%";

  /** Whether the first hit's picture has a pixel in the colour of a mark. */
  private static final String HAS_COLOUR =
      """
      const image = document.querySelector('#hits .picture:last-child img');
      const pen = new OffscreenCanvas(image.naturalWidth, image.naturalHeight)
          .getContext('2d', {willReadFrequently: true});
      pen.fillStyle = getComputedStyle(document.body).getPropertyValue(arguments[0]);
      pen.fillRect(0, 0, 1, 1);
      const pixels = () => new Uint32Array(pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height).data.buffer);
      const [wanted] = pixels();
      pen.clearRect(0, 0, 1, 1);
      return image.decode().then(() => pen.drawImage(image, 0, 0) ?? pixels().includes(wanted));
      """;

  @TempDir static Path folder;
  private static TestServer http;
  @RegisterExtension final Tab tab = new Tab();

  @BeforeAll
  static void start() {
    Chromium.assumeInstalled();
    TestServer.collection(folder.resolve("c"));
    TestServer.collection(folder.resolve("hostile"));
    http = new TestServer(folder);
    String chains =
        String.join(
            "\n",
            chain("forth", "load", "add", "store"),
            chain("back", "store", "add", "load"),
            chain("short", "load", "mul"));
    http.json("POST", TestServer.C + "/items", chains).ok();
    String hostile =
        """
        {'id':'@','nodes':[{'id':0,'label':'@'},{'id':1,'label':'a'}],'edges':[{'source':0,'target':1,'label':'@'}],'metadata':{'@':'@!'}}
        {'id':'plain','nodes':[{'id':0,'label':'a'}],'edges':[]}
        """;
    http.json("POST", "/v1/collections/hostile/items", hostile.replace("@", HOSTILE)).ok();
  }

  private static String chain(String id, String... labels) {
    StringJoiner nodes = new StringJoiner(",");
    StringJoiner edges = new StringJoiner(",");
    for (int node = 0; node < labels.length; node++) {
      nodes.add("{'id':%d,'label':'%s'}".formatted(node, labels[node]));
      if (node > 0) {
        edges.add("{'source':%d,'target':%d}".formatted(node - 1, node));
      }
    }
    return "{'id':'%s','directed':true,'nodes':[%s],'edges':[%s]}".formatted(id, nodes, edges);
  }

  @AfterAll
  static void stop() {
    if (http != null) {
      http.close();
    }
  }

  @Test
  void aDirectedPatternIsDrawnWithTheMouseAndItsMatchIsMarked() {
    tab.open(http, "collection", "c");
    tab.choose("Draw");
    tab.find("#pad-canvas canvas");
    tab.choose("load");
    tab.clickAt("#pad-canvas", -100, 0);
    tab.seesHits("short", "back", "forth");
    tab.choose("add");
    tab.clickAt("#pad-canvas", 0, 0);
    tab.seesHits("forth");
    assertEquals(true, tab.script(HAS_COLOUR, "--matched"));
    assertEquals(false, tab.script(HAS_COLOUR, "--changed"));

    tab.reload();
    tab.seesHits("forth");
    tab.choose("Fewest edits");
    tab.seesHits("short", "forth", "back");
    assertEquals(true, tab.script(HAS_COLOUR, "--changed"));
    tab.click("#hits button");
    tab.sees("#detail .edits li", "Change node “add” to node “mul”");
    tab.find("#detail figure:last-child canvas");
    tab.choose("Close");
    tab.choose("Clear");
    tab.reads("#welcome h1", "Find a graph’s kin");
  }

  @Test
  void idsLabelsAndMetadataStayText() {
    tab.open(http, "collection", "c");
    tab.choose("hostile");
    tab.sees("#welcome .name", "plain", HOSTILE);
    assertNoMarkup();
    tab.choose("Draw");
    tab.sees("#node-labels label", "a", HOSTILE, "Any node");
    assertNoMarkup();

    tab.open(http, "collection", "hostile", "q", "plain", "mode", "edit");
    tab.seesHits("plain", HOSTILE);
    tab.sees("#hits :is(dt, dd)", HOSTILE, HOSTILE + "!");
    tab.click("#hits li:last-child button");
    tab.sees("#detail :is(h2, dt, dd)", HOSTILE, HOSTILE, HOSTILE + "!");
    tab.reads("#detail .edits", "Add node “" + HOSTILE + "”");
    assertNoMarkup();
    tab.choose("Search from it");
    tab.seesQuery(HOSTILE);
    tab.seesHits(HOSTILE, "plain");

    tab.open(http, "collection", "hostile", "q", "<b>nobody</b>");
    tab.reads(".notice", "<b>nobody</b>");
    assertNoMarkup();
  }

  private void assertNoMarkup() {
    assertEquals(0L, tab.script("return document.querySelectorAll('b, [onerror]').length"));
    assertNull(tab.script("return window.ran"));
  }
}

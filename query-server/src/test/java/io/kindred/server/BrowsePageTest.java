package io.kindred.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Tables, facets, editing, duplicates and downloads, in one visit since a load takes long. */
class BrowsePageTest {
  /** A double holds neither this nor the next odd number, and rounds this to the one before. */
  private static final long ODD = (1L << 53) + 1;

  private static final String SOURCE = "say \"a\\b\" or not";
  private static final String ROWS = "#browse-list[aria-busy=false] tbody ";

  @TempDir Path folder;
  @TempDir Path downloads;
  @RegisterExtension final Tab tab = new Tab();
  private TestServer http;

  @Test
  void aCollectionIsLookedThroughAndTidied() throws IOException {
    TestServer.collection(folder.resolve("c"));
    try (TestServer server = new TestServer(folder)) {
      http = server;
      addItems();
      tab.open(http, "view", "browse");
      pagesFollowTheIds();
      facetsNarrowTheFilterExactly();
      anEditChangesNoOtherValue();
      hitsHaveATableAndFacets();
      aDuplicateIsFoundAndDeleted();
      allThatPassTheFilterAreDeletedAfterAsking();
      theCollectionIsDownloaded();
      aCollectionThatCanOnlyBeReadSaysWhy();
    }
  }

  private void addItems() throws IOException {
    List<Object> items = new ArrayList<>();
    Map<String, Object> odd =
        Map.of("Serial", ODD, "others", List.of(-ODD), "note", "two\r\nlines", "source", SOURCE);
    items.add(Map.of("id", "..", "smiles", "CCO", "metadata", odd));
    items.add(Map.of("id", "ethanol", "smiles", "OCC", "metadata", Map.of("Serial", ODD - 1)));
    for (int n = 10; n < 34; n++) {
      String smiles = "S" + "C".repeat(n - 9);
      items.add(Map.of("id", "t" + n, "smiles", smiles, "metadata", Map.of("source", "thiols")));
    }
    byte[] body = Bodies.JSON.writeValueAsBytes(items);
    http.send("POST", TestServer.C + "/items", body, "Content-Type", "application/json").ok();
  }

  private void pagesFollowTheIds() {
    tab.sees("#browse-range", "1 to 24, by id");
    tab.sees(
        ROWS + "tr:nth-child(-n+2) :is(th, .number)", "..", "" + ODD, "ethanol", "" + (ODD - 1));
    tab.click("#browse-next");
    tab.sees(ROWS + "th", "t32", "t33");
    tab.click("#browse-previous");
    tab.sees("#browse-range", "1 to 24, by id");
  }

  private void facetsNarrowTheFilterExactly() {
    tab.sees("#browse .facet-value span", "thiols", "24", SOURCE, "1");
    tab.click("#browse .facet-value:last-child");
    tab.sees(ROWS + "th", "..");
    tab.click("#browse .facet-value[aria-pressed=true]");
    tab.sees("#browse-headline", "26 molecules");
    tab.select("#browse-count-by", "serial");
    tab.click("#browse .facet:nth-child(2) .facet-value:last-child");
    tab.sees("#browse-headline", "1 of 26 molecules passes the filter");
    assertEquals("serial = " + ODD, tab.find("#browse-filter").getDomProperty("value"));
    tab.click("#browse-columns summary");
    tab.click("#browse-columns [value=formula]");
    tab.sees(ROWS + ":is(th, td:nth-last-child(2))", "..", "C2H6O");
    tab.press(Keys.ESCAPE);
  }

  private void anEditChangesNoOtherValue() {
    tab.click(ROWS + ".edit");
    tab.click(".value-field:has([aria-label='Value of source']) button");
    tab.click("#editor-add");
    tab.press("serial", Keys.TAB, "" + (ODD + 2), Keys.ENTER);
    tab.reads("#editor-error", "is there twice");
    tab.find("[aria-label='New name']").sendKeys("2");
    tab.find("[aria-label='Value of Serial']").sendKeys("x", Keys.ENTER);
    tab.reads("#editor-error", "“Serial” must be a number");
    tab.press(Keys.BACK_SPACE, Keys.ENTER);
    tab.sees("#news span", "Saved ...");
    JsonNode saved = http.json("POST", TestServer.C + "/fetch", "{'ids':['..']}").ok();
    assertEquals(
        Bodies.JSON.valueToTree(
            Map.of(
                "Serial",
                ODD,
                "serial2",
                ODD + 2,
                "others",
                List.of(-ODD),
                "note",
                "two\r\nlines")),
        saved.at("/items/0/metadata"));
    tab.click("#browse-clear");
  }

  private void hitsHaveATableAndFacets() {
    tab.click("#views a");
    tab.find("#query").sendKeys("O");
    tab.seesHits("..", "ethanol");
    tab.reads("#hits .card .facts", "" + ODD);
    tab.click("#hit-layout label:last-child");
    tab.sees("#hits tbody td:nth-last-child(2)", "C2H6O", "C2H6O");
    tab.click("#hit-facets .facet:nth-child(2) .facet-value");
    tab.seesHits("ethanol");
  }

  private void aDuplicateIsFoundAndDeleted() {
    tab.choose("Duplicates");
    tab.find("#groups [name=filter]").clear();
    tab.choose("Find groups");
    tab.sees("#groups :is(h1, .name)", "1 group, with 2 molecules", "..", "ethanol");
    tab.click("#groups .edit");
    tab.click("#editor-delete");
    tab.sees("#confirm-title", "Delete 1 molecule?");
    tab.click("#confirm-yes");
    tab.sees("#collection-size", "25 molecules");
    tab.reads("#groups .card:first-child", "Deleted");
  }

  private void allThatPassTheFilterAreDeletedAfterAsking() {
    tab.choose("Browse");
    tab.click("#browse-clear");
    tab.find("#browse-filter").sendKeys("id >");
    tab.reads("#browse-hint", "The filter is wrong at its end");
    tab.sees("#browse-delete");
    tab.press("'t11'");
    tab.choose("Delete all 22");
    tab.sees("#confirm-title", "Delete 22 molecules?");
    tab.press(Keys.ENTER);
    tab.sees("#confirm-title");
    assertEquals(25, http.get(TestServer.C).ok().get("items").asInt(), "Enter keeps them");
    tab.click("#browse-delete");
    tab.click("#confirm-yes");
    tab.sees("#news span", "Deleted 22 molecules.");
    tab.sees(ROWS + "th", "ethanol", "t10", "t11");
  }

  private void theCollectionIsDownloaded() throws IOException {
    tab.downloadTo(downloads);
    tab.click("#browse-download summary");
    tab.choose("Dump");
    Path dump = tab.downloaded(downloads.resolve("c.jsonl"));
    assertEquals(http.get(TestServer.C + "/dump").text(), Files.readString(dump));
    tab.click("#browse-download summary");
    tab.choose("Vectors");
    try (ZipFile arrays = new ZipFile(tab.downloaded(downloads.resolve("c-seeded.npz")).toFile())) {
      assertTrue(arrays.stream().anyMatch(array -> array.getName().equals("vectors.npy")));
    }
  }

  /** Adds to the overview what it has for a collection in OpenSearch. */
  private void aCollectionThatCanOnlyBeReadSaysWhy() {
    http.json("DELETE", TestServer.C + "/items/t11", "").ok();
    tab.script(
        """
        const text = Blob.prototype.text;
        Blob.prototype.text = async function () {
          return (await text.call(this)).replace('{"sample"', '{"readOnly":"it is a copy","sample"');
        };
        return import('./page/writes.js').then(writes => writes.showWritten('Opened again.'));
        """);
    tab.sees(ROWS + "th", "ethanol", "t10");
    tab.click(ROWS + ".edit");
    tab.sees("#editor-error", "It is a copy.");
    tab.sees("#editor-form :is(input, button):enabled");
    tab.press(Keys.ESCAPE);
    tab.click("#add-data");
    tab.sees("#upload :is(.notice, .drop-zone)", "It is a copy.");
  }
}

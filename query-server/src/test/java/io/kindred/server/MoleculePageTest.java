package io.kindred.server;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.graph.chem.MolfileWriter;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Searching molecules in the browser. */
class MoleculePageTest {
  private static final int CHAINS = 30;

  @TempDir static Path folder;
  private static TestServer http;
  @RegisterExtension final Tab tab = new Tab();

  @BeforeAll
  static void start() {
    Chromium.assumeInstalled();
    TestServer.collection(folder.resolve("c"));
    http = new TestServer(folder);
    List<String> items = new ArrayList<>();
    items.add(item("phenol", "Oc1ccccc1", 1.5));
    items.add(item("aniline", "Nc1ccccc1", 0.9));
    items.add(item("salicylic acid", "OC(=O)c1ccccc1O", 2.3));
    items.add(item("lactam", "O=C1CC2CCCN12", 0));
    for (int length = 1; length <= CHAINS; length++) {
      items.add(item("thiol-" + length, "S" + "C".repeat(length), length));
    }
    http.json("POST", TestServer.C + "/items", String.join("\n", items)).ok();
  }

  private static String item(String id, String smiles, double logp) {
    return "{'id':'%s','smiles':'%s','metadata':{'logp':%s}}".formatted(id, smiles, logp);
  }

  @AfterAll
  static void stop() {
    if (http != null) {
      http.close();
    }
  }

  @Test
  void hitsArriveAsYouTypeAndUnfinishedTextIsNoError() {
    tab.open(http);
    tab.find("#query").sendKeys("c1ccccc1");
    tab.seesHits("aniline", "phenol", "salicylic acid");
    tab.sees("#headline", "3 molecules contain it");
    assertEquals(3, tab.texts("#hits svg:has([stroke='var(--matched)'])").size());

    tab.press("(");
    tab.reads("#hint", "Keep typing");
    tab.seesHits("aniline", "phenol", "salicylic acid");
    tab.sees(".notice");
    tab.press(Keys.ENTER);
    tab.reads(".notice", "is not valid SMILES");
    tab.press("N)");
    tab.seesHits("aniline");
    tab.sees(".notice");
  }

  @Test
  void matchesAreCountedAndSteppedThrough() {
    tab.open(http, "q", "Nc(c)c", "matches", "true");
    tab.seesHits("aniline");
    tab.reads("#hits small", "2 matches");
    tab.choose("Details");
    tab.choose("Next");
    tab.reads("#detail [role=status]", "2 of 2 matches");
  }

  @Test
  void aNewQueryAbortsTheOneUnderWay() {
    tab.open(http, "q", "Oc1ccccc1");
    tab.seesHits("phenol", "salicylic acid");
    tab.connection(false, 60_000);
    tab.find("#query").sendKeys("C");
    tab.await(() -> tab.requestsTo("/search"), count -> count == 2, "a second search");
    tab.press("=O");
    tab.await(
        () ->
            tab.events("Network.loadingFailed").filter(e -> e.path("canceled").asBoolean()).count(),
        count -> count > 0,
        "an abort");
    tab.connection(false, 0);
    tab.press(Keys.ENTER);
    tab.seesHits("salicylic acid");
  }

  @Test
  void examplesHitsAndSuggestionsLeadOnAndBackReturns() {
    tab.open(http);
    tab.choose("Which are carboxylic acids?");
    tab.seesHits("salicylic acid");
    tab.click("#hits a");
    tab.seesQuery("salicylic acid");
    tab.reads("#headline", "nearest molecules by the encoder");
    tab.choose("Inside it");
    tab.seesHits("salicylic acid", "phenol");
    tab.find(".inset svg:has([stroke='var(--matched)'])");
    tab.back();
    tab.back();
    tab.seesQuery("[CX3](=O)[OX2H]");
    tab.seesHits("salicylic acid");
    tab.back();
    tab.reads("#welcome h1", "Find a molecule’s kin");

    tab.find("#query").sendKeys("anil");
    tab.sees("#suggestions a", "aniline");
    tab.click("#suggestions a");
    tab.reads("#hits li:first-child", "anilineThe query itself");
  }

  @Test
  void editsAreMarkedAndSpelledOut() {
    tab.open(http, "q", "Oc1ccccc1C", "mode", "edit", "maxDistance", "3");
    tab.seesHits("phenol", "aniline");
    tab.sees("#hits small", "2 edits away", "3 edits away");
    tab.click("#hits li:nth-child(2) button");
    tab.sees("#detail .edits li", "Change O atom to N atom", "Remove C atom", "Remove single bond");
    tab.find("#detail figure:first-child svg:has([stroke='var(--removed)'])");
    tab.find(
        "#detail figure:last-child svg:has([fill='var(--changed)'], [stroke='var(--changed)'])");
    tab.choose("Search from it");
    tab.seesQuery("aniline");
  }

  @Test
  void filterAndOrderSurviveInTheLink() {
    tab.open(http, "q", "c1ccccc1");
    tab.choose("logp");
    tab.press("> 1");
    tab.seesHits("phenol", "salicylic acid");
    tab.choose("By logp");
    tab.choose("Descending");
    tab.seesHits("salicylic acid", "phenol");
    tab.command(
        "Browser.grantPermissions",
        Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
    tab.holdLongTimers();
    tab.choose("Copy link");
    tab.sees("#copy-link", "Copied");
    assertEquals(tab.address(), tab.script("return navigator.clipboard.readText()"));

    tab.reload();
    tab.seesHits("salicylic acid", "phenol");
    assertEquals("logp > 1", tab.find("[name=filter]").getDomProperty("value"));
    tab.find("[name=filter]").sendKeys("00");
    tab.sees("#headline", "No molecule contains it");
    tab.choose("Remove the filter");
    tab.seesHits("salicylic acid", "phenol", "aniline");
  }

  @Test
  void pagesNeitherRepeatNorSkipAndTheDownloadHasAll(@TempDir Path downloads) throws IOException {
    String[] thiols =
        IntStream.rangeClosed(1, CHAINS).mapToObj(n -> "thiol-" + n).toArray(String[]::new);
    tab.open(http, "q", "SC");
    tab.seesHits(Arrays.copyOf(thiols, 24));
    tab.sees("#headline", "30 molecules contain it");
    tab.await(() -> tab.requestsTo("/pictures"), count -> count >= 2, "the pictures");
    assertEquals(2, tab.requestsTo("/pictures"), "one for the query, and one for all hits");

    tab.downloadTo(downloads);
    tab.choose("Download");
    tab.click("#download-formats button:nth-last-child(2)");
    Path file = tab.downloaded(downloads.resolve("c-contains.smi"));
    assertEquals(
        List.of(thiols),
        Files.readAllLines(file).stream().map(line -> line.split("\t", 2)[1]).toList());

    tab.choose("Show more");
    tab.seesHits(thiols);
    tab.sees("#more");
  }

  @Test
  void partialAndFailedSearchesSaySoAndOfferAWayOn() {
    tab.open(http, "q", "c1ccccc1", "timeoutMs", "0.000001");
    tab.reads(".notice.warning", "ran out of time");
    tab.sees("#headline", "Nothing found in the time allowed");
    tab.connection(true, 0);
    tab.choose("Search for a minute");
    tab.reads(".notice.failure", "The server cannot be reached");
    tab.connection(false, 0);
    tab.choose("Try again");
    tab.seesHits("aniline", "phenol", "salicylic acid");

    tab.open(http, "by", "drawing", "q", "{\"nodes\":[[");
    tab.reads(".notice", "This link is damaged");
    tab.open(http, "collection", "gone");
    tab.reads(".notice", "no collection “gone”");
  }

  @Test
  void aMoleculeIsDrawnAndFollowedByKeyboardAlone() {
    tab.open(http);
    tab.find("#welcome .card");
    tab.press("/");
    tab.pressBackTab();
    tab.press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
    tab.find("#pad-canvas canvas");
    // Past the query, to the atoms: take N, then go past its own label and the bonds to the canvas.
    tab.press(Keys.TAB, Keys.TAB, Keys.ARROW_RIGHT, Keys.TAB, Keys.TAB, Keys.TAB, "n");
    tab.seesQuery("N");
    tab.find("#node-labels :checked").sendKeys(Keys.ARROW_LEFT);
    tab.find("#pad-canvas").sendKeys("nnnn", Keys.DELETE);
    tab.seesQuery("NCCC");
    tab.press(Keys.ARROW_RIGHT, Keys.ENTER, Keys.ARROW_LEFT, Keys.ENTER);
    tab.seesQuery("N1CCC1");
    tab.seesHits("lactam");
    tab.press("u");
    tab.seesQuery("NCCC");
    tab.find("#results[aria-busy=false] #hits a").sendKeys(Keys.ENTER);
    tab.seesQuery("lactam");
  }

  @Test
  void ringsAndChargesAreDrawn() {
    tab.open(http, "by", "drawing");
    tab.find("#pad-canvas canvas");
    tab.click("#pad-rings button");
    tab.clickAt("#pad-canvas", 0, 0);
    tab.seesHits("aniline", "phenol", "salicylic acid");
    tab.click("#pad-clear");
    tab.find("#pad-canvas").sendKeys("nn");
    tab.click("#pad-minus");
    tab.seesQuery("C[CH2-]");
  }

  @Test
  void thePadStartsFromTypedSmilesOrAPastedMolfile() {
    tab.open(http, "q", "Nc1ccccc1");
    tab.seesHits("aniline");
    tab.choose("Draw");
    tab.await(tab::address, address -> address.contains("nodes"), "a drawing in the link");
    tab.seesHits("aniline");
    tab.script(
        """
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', arguments[0]);
        document.dispatchEvent(new ClipboardEvent('paste', {clipboardData}));
        """,
        MolfileWriter.write(Smiles.parse("O=C1CCN1"), ""));
    tab.seesHits("lactam");
    tab.find("#pad-canvas canvas");
  }

  @Test
  void aDroppedFileIsSearchedAndKeptInTheLink(@TempDir Path files) throws IOException {
    tab.open(http, "mode", "contains");
    tab.find("#query");
    tab.drop(Files.writeString(files.resolve("one.smi"), "C1=CC=CC=C1N mine"));
    tab.seesHits("aniline");
    tab.reload();
    tab.seesHits("aniline");
    tab.sees("#file-name", "one.smi");
    tab.drop(Files.writeString(files.resolve("two.smi"), "CO a\nCN b"));
    tab.reads("#hint", "two.smi holds several graphs");
    tab.sees("#suggestions button", "Add them to c");
  }

  @Test
  void aNarrowDarkScreenFitsAndGetsLightInk() {
    tab.resize(340, 700);
    tab.prefer("dark");
    tab.open(http, "q", "c1ccccc1");
    tab.seesHits("aniline", "phenol", "salicylic acid");
    tab.assertNoSidewaysScroll();
    assertEquals("rgb(229, 234, 233)", tab.find("#hits svg .bond").getCssValue("stroke"));
    tab.choose("Draw");
    tab.find("#pad-canvas canvas");
    tab.assertNoSidewaysScroll();
  }
}

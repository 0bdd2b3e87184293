package io.kindred.server;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Verdicts, evidence and family trees in the browser, on the demo's models. */
class ModelPageTest {
  private static final String HOSTILE = "<b>copy</b>";

  @TempDir static Path folder;
  private static Path suspect;
  private static TestServer http;
  @RegisterExtension final Tab tab = new Tab();

  @BeforeAll
  static void start() throws IOException {
    Chromium.assumeInstalled();
    Path files = folder.resolve("files");
    suspect = LineageDemo.write(files);
    byte[] copy = Files.readAllBytes(files.resolve("models/run-1.safetensors"));
    try (KindredCollection models = KindredCollection.openOrCreate(folder.resolve("c"))) {
      models.index(
          IndexRequest.of(files.resolve("models"), files.resolve("descendants"))
              .file(HOSTILE, copy)
              .build());
    }
    http = new TestServer(folder);
  }

  @AfterAll
  static void stop() {
    if (http != null) {
      http.close();
    }
  }

  @Test
  void aDroppedCheckpointGetsVerdictsEvidenceAndATree() {
    tab.resize(360, 700);
    tab.open(http);
    tab.reads("#welcome h1", "Where did this model come from?");
    tab.drop(suspect);
    tab.sees("#headline", "6 models share its origin");
    tab.sees(
        "#hits li:first-child :is(.verdict, .name, summary)",
        "related",
        LineageDemo.PARENT,
        "3 of 3 layers match");
    assertEquals(3, tab.texts("#hits tbody tr").size());
    tab.reads("#hits tbody tr", "permutation");

    // Each fine-tune's own descendants hang below it, and only rounding shows a direction.
    tab.reads("#family", "the weights do not tell which model came first");
    String branches =
        tab.texts(".tree li > :first-child").stream()
            .filter(id -> id.startsWith("tuned-"))
            .map(id -> id.substring(6, 7))
            .collect(Collectors.joining());
    assertEquals("aaabb", branches);
    tab.sees(".tree li > .quiet", "a 16-bit copy comes after the wider values that it rounds");
    tab.assertNoSidewaysScroll();

    tab.click(".tree a");
    tab.sees("#headline", "5 other models share its origin");
    tab.back();
    tab.sees("#headline", "6 models share its origin");
    tab.reload();
    tab.reads("#file-name", "Choose suspect.safetensors again");
  }

  @Test
  void aLonerIsToldSoAndNamesInTheTreeStayText() {
    tab.open(http);
    tab.choose("run-1");
    tab.sees(".tree li > *", "run-1.safetensors", "query", HOSTILE, "identical");
    tab.sees("b");
    tab.click("#hit-layout label:last-child");
    tab.sees("#hits .item-table .verdict", "identical", "identical");

    tab.choose("Browse");
    tab.find("#browse-filter").sendKeys("id < 's'");
    tab.reads("#browse-headline", "models pass the filter");
    tab.reads("#browse td", "safetensors");
    tab.choose("Families");
    tab.choose("Find groups");
    tab.reads("#groups-list .chips", HOSTILE + "run-1.safetensors");
    tab.sees("b");

    tab.open(http, "q", "run-2.safetensors");
    tab.sees("#headline", "No other model shares its origin");
    tab.sees(".tree");
  }

  @Test
  void onnxModelsAreRankedByArchitecture(@TempDir Path served) {
    Path zoo = TestData.path("checkpoints/zoos/acasxu");
    String query = "ACASXU_run2a_1_1_batch_2000.onnx";
    String other = "ACASXU_run2a_1_2_batch_2000.onnx";
    try (KindredCollection models = KindredCollection.openOrCreate(served)) {
      models.index(IndexRequest.of(zoo.resolve(query), zoo.resolve(other)).build());
    }
    try (TestServer onnx = new TestServer(served)) {
      tab.open(onnx, "q", query);
      tab.choose("Architecture");
      tab.sees("#headline", "The 2 nearest models by architecture");
      tab.sees("#hits .score", "the query itself", "distance 0");
    }
  }

  @Test
  void similarModelsNeedNoEncoder() {
    tab.open(http);
    tab.reads("#welcome h1", "Where did this model come from?");
    tab.drop(folder.resolve("files/models/run-2.safetensors"));
    tab.choose("Similar");
    tab.reads("#headline", "nearest models by what they do");
  }
}

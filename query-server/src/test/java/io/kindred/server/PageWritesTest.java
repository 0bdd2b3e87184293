package io.kindred.server;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Creating, uploading, keys and overload in the browser. */
class PageWritesTest {
  @TempDir Path folder;
  @TempDir Path files;
  @RegisterExtension final Tab tab = new Tab();

  @Test
  void anEmptyServerIsFilledFromThePage() throws IOException {
    try (TestServer http = new TestServer(folder)) {
      tab.open(http);
      tab.click("#welcome button");
      tab.press("no good", Keys.ENTER);
      tab.reads("#create-error", "letters, digits");
      tab.find("#create-name").clear();
      tab.find("#create-name").sendKeys("mine", Keys.ENTER);
      tab.sees("#welcome h1", "mine is empty");

      tab.click("#welcome button");
      Path empty = Files.writeString(files.resolve("empty.smi"), "C1 bad");
      tab.find("#upload-files").sendKeys(empty.toString());
      tab.reads("#upload-report .failure", "Nothing was added");

      // Far too long to end before it is cancelled.
      tab.drop(Files.writeString(files.resolve("long.smi"), "CCCO\n".repeat(1_000_000)));
      tab.await(
          () -> tab.texts("#upload-stage").toString(),
          stage -> stage.matches("\\[(?!Sending).+]"),
          "the job's progress");
      tab.find("#upload-progress");
      tab.choose("Cancel");
      tab.reads("#upload-report", "Cancelled. Nothing was added.");

      Path file =
          Files.writeString(files.resolve("m.smi"), "CCO ethanol\nC1CC<b> broken\nCCN amine\n");
      tab.drop(file);
      tab.reads("#upload-report", "Added 2, replaced 0, rejected 1.");
      tab.reads("#upload-report td:first-child", "m.smi");
      tab.reads("#upload-report td:last-child", "C1CC<b>");
      tab.press(Keys.ESCAPE);
      tab.sees("#collection-size", "2 molecules");
      tab.find("#query").sendKeys("CO");
      tab.seesHits("ethanol");

      anErrorLeadsToItsReadingOption();
      jobsAreListedAndCancelled(http);
    }
  }

  private void anErrorLeadsToItsReadingOption() throws IOException {
    tab.click("#add-data");
    // Each option of the server has a control.
    Object offered =
        tab.script("return [...document.querySelectorAll('#reading [name]')].map(e => e.name)");
    assertEquals(
        Stream.concat(WriteOptions.NAMES.stream(), Stream.of("metadata")).collect(toSet()),
        Set.copyOf((List<?>) offered));
    tab.drop(Files.writeString(files.resolve("t.csv"), "name,x\nthiol,CCS\nb,?\nc,?\nd,?\n"));
    tab.reads("#upload-report .failure", "--structure-column");
    tab.find(".advised [name=structureColumn]").sendKeys("x");
    tab.find("[name=idPrefix]").sendKeys("new/");
    tab.choose("Read the files again");
    tab.reads("#upload-report", "Added 1, replaced 0, rejected 3.");
    tab.press(Keys.ESCAPE);
    tab.choose("Browse");
    tab.sees("#browse .name", "amine", "ethanol", "new/thiol");
  }

  private void jobsAreListedAndCancelled(TestServer http) {
    TestServer.Part file = TestServer.Part.file("long.smi", "CCCO\n".repeat(1_000_000));
    http.form("/v1/collections/mine/jobs", file).ok();
    tab.choose("Jobs");
    tab.find(".job progress");
    tab.click(".job button");
    tab.sees(".job-state", "cancelled", "succeeded", "failed", "succeeded", "cancelled", "failed");
    tab.reads(".job:nth-child(2)", "3 rejected records");
  }

  @Test
  void aKeyIsAskedForWhenOneIsNeeded() throws IOException {
    TestServer.collection(folder.resolve("c"), "CCO ethanol");
    String full = "a-full-key-for-this-test";
    String reading = "a-reading-key-for-this-test";
    ApiKeys keys =
        ApiKeys.read(Map.of(ApiKeys.FULL_VARIABLE, full, ApiKeys.READ_VARIABLE, reading), null);
    try (TestServer http = new TestServer(folder, keys, 2, 8)) {
      tab.open(http, "q", "CO");
      tab.sees("#key-reason", "This server needs an API key.");
      tab.press("wrong", Keys.ENTER);
      tab.sees("#key-reason", "The server did not accept that key.");
      tab.press(reading, Keys.ENTER);
      tab.seesHits("ethanol");
      tab.reload();
      tab.seesHits("ethanol");
      assertFalse(tab.address().contains(reading));

      tab.choose("Details");
      tab.choose("Change metadata");
      tab.click("#editor-add");
      tab.press("n", Keys.TAB, "1", Keys.ENTER);
      tab.reads("#key-reason", "Your key may not do this");
      tab.press(Keys.ESCAPE);
      tab.sees("#editor-error", "This API key may only read; writing needs a full one.");
      tab.click("#editor .dialog-head button");

      tab.choose("New collection");
      tab.press("more", Keys.ENTER);
      tab.reads("#key-reason", "Your key may not do this");
      tab.press(full, Keys.ENTER);
      tab.sees("#welcome h1", "more is empty");
    }
  }

  @Test
  void aBusyServerIsAskedAgain() throws IOException {
    TestServer.collection(folder.resolve("c"), "CCO ethanol");
    // Enough places that the page's own requests never refuse each other.
    int places = 4;
    try (TestServer http = new TestServer(folder, ApiKeys.NONE, 1, places)) {
      tab.open(http);
      tab.find("#welcome .card");
      http.awaitNoReads();
      List<Socket> holders = new ArrayList<>();
      while (holders.size() < places) {
        holders.add(http.holdRead());
      }
      // The page gives up after a few seconds, which a slow test must not use up.
      tab.holdLongTimers();
      tab.find("#query").sendKeys("CO");
      tab.reads("#hint", "The server is busy");
      for (Socket holder : holders) {
        try (holder) {
          holder.getOutputStream().write('}');
        }
      }
      http.awaitNoReads();
      tab.releaseTimers();
      tab.seesHits("ethanol");
    }
  }
}

package io.kindred.cli;

import static io.kindred.cli.Promises.assertNone;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens what release 0.1.0 stored, and repeats the calls that it answered. The archive's {@code
 * made-by.txt} lists the commands that wrote it. Neither it nor the replies are ever made again.
 */
class ReleasedRepliesTest {
  private static final String FIXTURES = "fixtures/release-0.1.0/";

  /**
   * A line of a recording.
   *
   * @param holds {@code values}; {@code exact}, for values that no encoder or index may change; or
   *     {@code fields}, where the values come from training or other work that may improve
   */
  record Recorded(List<String> call, String holds, JsonNode reply) {}

  @TempDir Path folder;
  private ReleasedFolder released;

  @BeforeEach
  void unpack() throws IOException {
    released = new ReleasedFolder(getClass().getResourceAsStream(FIXTURES + "stored.zip"), folder);
  }

  @AfterEach
  void close() {
    released.close();
  }

  private List<Recorded> recording(String name) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(FIXTURES + name + ".jsonl")) {
      return ReleasedFolder.JSON
          .readerFor(Recorded.class)
          .<Recorded>readValues(new String(in.readAllBytes(), UTF_8))
          .readAll();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"searches", "writes", "commands", "http"})
  void theRepliesAreThoseOfTheRelease(String name) throws Exception {
    List<String> changes = new ArrayList<>();
    for (Recorded then : recording(name)) {
      JsonNode now = released.call(then.call());
      boolean sameStatus = then.reply().get("status").equals(now.get("status"));
      (then.holds().equals("fields") && sameStatus
              ? ReplyComparison.lostFields(then.reply(), now)
              : ReplyComparison.changedValues(then.reply(), now))
          .forEach(change -> changes.add(String.join(" ", then.call()) + ": " + change));
    }
    assertNone("These replies differ from the release's", changes);
  }

  @Test
  void exactModesGiveTheSameHitsAfterReindexing() throws Exception {
    for (String name : List.of("molecules", "hnsw", "flows", "models", "inrs")) {
      String training = name.equals("flows") ? "--steps=1" : "--no-train";
      JsonNode reply = released.call(List.of("reindex", "@collections/" + name, training));
      assertEquals(0, reply.get("status").asInt(), reply::toString);
    }
    List<Recorded> exact =
        recording("searches").stream().filter(then -> then.holds().equals("exact")).toList();
    assertTrue(exact.size() > 30);
    for (Recorded then : exact) {
      JsonNode now = released.call(then.call());
      assertEquals(hits(then.reply()), hits(now), () -> then.call() + " gave " + now);
    }
  }

  @Test
  void aGroupThatWasStoredInAnotherSpellingIsFoundByBoth() throws Exception {
    for (boolean upgraded : List.of(false, true)) {
      for (String nitro : List.of("CCCCCCCN(=O)=O", "CCCCCCC[N+]([O-])=O")) {
        for (String mode : List.of("contains", "inside", "edit", "same")) {
          JsonNode reply =
              released.call(
                  List.of(
                      "search", "@collections/hnsw", nitro, "--mode", mode, "-k", "1", "--json"));
          if (mode.equals("same") && !upgraded) {
            assertNotEquals(0, reply.get("status").asInt());
          } else {
            assertEquals("CCCCCCCN(=O)=O", reply.findValue("smiles").asText(), mode);
            assertEquals(0, reply.findValue("distance").asInt(), mode);
          }
        }
      }
      if (!upgraded) {
        released.call(List.of("reindex", "@collections/hnsw", "--no-train"));
      }
    }
  }

  private static List<List<String>> hits(JsonNode reply) {
    return reply.findValues("hits").stream()
        .map(page -> page.valueStream().map(hit -> hit.get("id").asText()).toList())
        .toList();
  }

  @Test
  void anInterruptedTrainingResumes() {
    Reply reply =
        Reply.of(
            folder,
            "train @inputs/chains.csv --encoder gin --set targets=atoms --set width=8 --steps 12"
                + " --out @encoders/interrupted.kenc --resume");
    assertTrue(reply.exit() == 0 && reply.err().contains("resuming after"), reply.err());
  }
}

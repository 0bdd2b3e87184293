package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpkeepCommandsTest {
  @TempDir Path folder;

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  @BeforeEach
  void index() throws IOException {
    Files.writeString(folder.resolve("m.smi"), "CO a\nCO b\nCCN c\n");
    run("index @c @m.smi").lines();
  }

  @Test
  void aCursorOutlivesItsProcessAndAReindex() throws IOException {
    String search = "search @c C --mode contains -k 2 --json";
    String cursor = run(search).json().get("cursor").asText();
    assertEquals(3, run("reindex @c --seed 2 --json").json().get("items").asInt());
    JsonNode second = run(search + " --cursor " + cursor).json();
    assertEquals(List.of("c"), second.findValuesAsText("id"));
    assertTrue(second.get("cursor").isNull());
    assertEquals(2, run("info @c --json").json().at("/encoders/0/provenance/seed").asInt());
  }

  @Test
  void checkNamesADamagedFileAndItsBackupIsSound() throws IOException {
    run("backup @c @copy").lines();
    Path file = Files.write(folder.resolve("c/index/_0.cfs"), new byte[100]);
    Reply damaged = run("check @c");
    assertEquals(Main.FAILURE, damaged.exit());
    assertTrue(damaged.out().startsWith(file + ": the file is truncated"), damaged.out());
    assertTrue(run("check @copy --json").json().get("sound").asBoolean());
  }
}

package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeCommandTest {
  @TempDir Path folder;

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  /** Copies of one collection have the same encoder. */
  @BeforeEach
  void index() throws IOException {
    Files.writeString(folder.resolve("a.smi"), "CO a\nCCO b\n");
    Files.writeString(folder.resolve("b.smi"), "CCCO c\nCCN d\n");
    run("index @a @a.smi").lines();
    run("backup @a @b").lines();
    run("index @b @b.smi").lines();
  }

  private void assertRefused(String shards, String cause) {
    Reply reply = run("merge @all " + shards);
    assertEquals(Main.FAILURE, reply.exit());
    assertTrue(reply.err().contains(cause), reply.err());
    assertFalse(Files.exists(folder.resolve("all")));
  }

  @Test
  void deletedItemsNeitherClashNorReturn() throws IOException {
    run("delete @b a b").lines();
    run("delete @a b").lines();
    assertTrue(run("merge @all @a @b").out().startsWith("Merged 3 items"));
    assertEquals(
        List.of("a", "c"),
        run("search @all CO --mode contains --json").json().findValuesAsText("id"));
    assertTrue(run("check @all --json").json().get("sound").asBoolean());
    assertTrue(run("merge @all @a").err().contains("is a collection already"));
  }

  @Test
  void shardsThatDoNotFitAreRefusedByName() throws IOException {
    assertRefused("@a @b", "b: the id 'a' is also in " + folder.resolve("a"));
    run("index @other @b.smi").lines();
    assertRefused("@a @other", "other: its encoders differ");
    run("index @models --kind models").lines();
    assertRefused("@a @models", "models: it holds models");
    run("index @b --hnsw").lines();
    assertRefused("@a @b", "HNSW");
    assertRefused("@a @absent", "there is no collection in");
    Files.write(folder.resolve("a/index/_0.cfs"), new byte[100]);
    assertRefused("@a", "_0.cfs");
  }
}

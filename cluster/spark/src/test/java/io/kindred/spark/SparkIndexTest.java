package io.kindred.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.Item;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.ShardMerge;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.Store;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkIndexTest {
  @TempDir Path root;
  private LocalSpark spark;

  @BeforeEach
  void start() {
    spark = new LocalSpark(root);
  }

  private void writeAwkwardGraphs() throws IOException {
    List<String> molecules = new ArrayList<>();
    for (int i = 1; i <= 12; i++) {
      // Namesakes, a repeat, and a record whose own name is the one that a namesake would get.
      String chain = "C".repeat(i);
      molecules.addAll(
          List.of(
              chain + "O m" + i, chain + "N m" + i + "#2", chain + "S m" + i, chain + "O m" + i));
    }
    molecules.addAll(List.of("C1CC broken", "C[C@H](N)O mirror", "C[C@@H](N)O mirror", "CCF"));
    spark.write("in/a.smi", molecules.toArray(String[]::new));
    spark.write(
        "in/more graphs/b.csv",
        "id,smiles,mass",
        "m1,CCCl,64.5",
        "m2#3,CCBr,109",
        "bad,C(,1",
        "broken,CI,142");
    spark.write(
        "in/c.gspan",
        "t # 0",
        "v 0 A",
        "v 1 B",
        "e 0 1 x",
        "t # 1",
        "v 0 A",
        "e 0 7 x",
        "t # m3",
        "v 0 Z");
    spark.write("in/notes.md", "Nothing here is a graph.");
    spark.write("in/.hidden/d.smi", "CCCCCCP hidden");
    for (String folder : List.of("in/tu/", "named/")) {
      spark.write(folder + "T_A.txt", "1, 2", "2, 1", "3, 4", "4, 3");
      spark.write(folder + "T_graph_indicator.txt", "1", "1", "2", "2");
      spark.write(folder + "T_node_labels.txt", "5", "6", "7", "" + folder.length());
      spark.write(folder + "T_graph_labels.txt", "1", "-1");
    }
    spark.write("prices.csv", "id,price", "m1,3", "mirror,4", "absent,5");
  }

  @Test
  void aFolderThatCannotAppearAtOnceIsNeverTakenForWhole() throws Exception {
    LocalSpark spark = new LocalSpark(root);
    spark.write("a.smi", "CCO a", "CCN b", "CCS c", "CCF d");
    // The store goes down halfway, so the job cannot take back what it has moved either.
    spark.fail("rename", "summary.json", 1);
    spark.fail("delete", "shard-00000", 1);
    assertThrows(InvocationTargetException.class, () -> spark.submit("@out @a.smi"));
    List<Path> shards = List.of(root.resolve("out/shard-00000"));
    String refusal =
        assertThrows(
                KindredException.class,
                () -> ShardMerge.merge(root.resolve("merged"), shards, Progress.NONE))
            .getMessage();
    assertTrue(refusal.contains("has not put all shards in place"), refusal);
  }

  @Test
  void tasksThatFailOnceStillGiveWhatOneMachineGives() throws Exception {
    writeAwkwardGraphs();
    spark.fail("open", "a.smi", 1);
    spark.fail("open", "T_node_labels.txt", 1);
    spark.fail("close", "_0.si", 1);
    spark.fail("close", "rejected", 1);
    spark.submit(
        "@out @in @named/T_node_labels.txt --shards 5 --id-prefix x- --metadata @prices.csv --hnsw");
    assertEquals(List.of(), LocalSpark.names(root.resolve("faults")));
    assertEquals(List.of("faults", "in", "named", "out", "prices.csv"), LocalSpark.names(root));

    IndexRequest.Builder request =
        IndexRequest.of(root.resolve("in"), root.resolve("named/T_node_labels.txt"))
            .idPrefix("x-")
            .metadata(root.resolve("prices.csv"))
            .hnsw(true);
    try (Twins twins = Twins.of(spark, request)) {
      assertEquals(Optional.of("CS"), twins.merged().get("x-m1#3").orElseThrow().smiles());
      assertEquals(Optional.of("CI"), twins.merged().get("x-broken").orElseThrow().smiles());
      assertEquals(
          3,
          twins
              .sameHits(
                  SearchRequest.of(Query.smiles("C")).mode(Mode.CONTAINS).filter("price = 3").all())
              .size());
      assertEquals(
          10, twins.sameHits(SearchRequest.of(Query.smiles("CCCO")).mode(Mode.SIMILAR)).size());
    }
    String summary = Files.readString(root.resolve("out/summary.json"));
    assertTrue(
        summary.contains("\"rejected\":3") && summary.contains("1 of 3 rows name no item"),
        summary);
  }

  @Test
  void theDefaultEncoderIsTrainedAndAGivenOneIsUsed() throws Exception {
    spark.write(
        "a.smi",
        IntStream.range(0, 100)
            .mapToObj(i -> "C".repeat(1 + i % 4) + "NOSF".charAt(i / 25) + " m" + i)
            .toArray(String[]::new));
    spark.submit("@out @a.smi");
    try (Store store = new Store(root.resolve("out/shard-00000"));
        Snapshot shard = store.acquire()) {
      EncoderEntry entry = shard.manifest().encoders().get(0);
      assertTrue(entry.isTrained());
      Files.write(root.resolve("mine.kenc"), shard.load(entry).toBytes());
    }
    IOUtils.rm(root.resolve("out"));

    spark.submit("@out @a.smi --encoder @mine.kenc");
    try (Twins twins =
        Twins.of(
            spark, IndexRequest.of(root.resolve("a.smi")).encoder(root.resolve("mine.kenc")))) {
      SearchRequest.Builder similar = SearchRequest.of(Query.smiles("CCCO")).mode(Mode.SIMILAR);
      assertEquals(10, twins.sameHits(similar.encoder("mine").exhaustive(true)).size());
    }
  }

  @Test
  void aModelOfSeveralFilesIsOneItem() throws Exception {
    Path suspect = LineageDemo.write(root);
    Path big = Files.createDirectories(root.resolve("models/big"));
    for (String name : List.of("a", "b")) {
      float[] values = {1, 2, 3, name.charAt(0)};
      SafetensorsWriter.write(
          big.resolve(name + ".safetensors"),
          List.of(new ArrayTensor(name, new long[] {2, 2}, values)),
          Map.of());
    }
    String index = "{\"weight_map\": {\"a\": \"a.safetensors\", \"b\": \"b.safetensors\"}}";
    spark.write("models/big/model.safetensors.index.json", index);
    spark.write("models/partial/model.safetensors.index.json", index);
    spark.write("models/README.md", "Some models.");
    Path part = big.resolve("a.safetensors");
    String blob = "1".repeat(64);
    spark.copy(part, "models/models--org--m/snapshots/0123456789/model.safetensors");
    spark.copy(part, "models/blobs/sha256-" + blob);
    spark.write(
        "models/manifests/registry.ollama.ai/library/m/latest",
        "{\"layers\": [{\"mediaType\": \"application/vnd.ollama.image.model\",",
        "\"digest\": \"sha256:" + blob + "\"}]}");
    spark.copy(part, "models/sd/unet/diffusion_pytorch_model.safetensors");
    spark.write(
        "models/sd/model_index.json",
        "{\"_class_name\": \"DDPMPipeline\", \"_diffusers_version\": \"0.6.0\",",
        "\"unet\": [\"diffusers\", \"UNet2DModel\"]}");
    spark.copy(suspect, "other/" + LineageDemo.PARENT);
    spark.fail("open", "b.safetensors", 1);

    spark.submit("@out @models @other --kind models --shards 3");
    try (Twins twins =
        Twins.of(spark, IndexRequest.of(root.resolve("models"), root.resolve("other")))) {
      Item sharded = twins.merged().get("big/model.safetensors.index.json").orElseThrow();
      assertEquals(8L, sharded.metadata().asMap().get("parameters"));
      for (String id : List.of("org/m@0123456", "m:latest", "sd/model_index.json")) {
        assertEquals(4L, twins.merged().get(id).orElseThrow().metadata().asMap().get("parameters"));
      }
      List<Hit> kin = twins.sameHits(SearchRequest.of(Query.file(suspect)).all());
      assertEquals(
          List.of(LineageDemo.PARENT + "#2", LineageDemo.PARENT),
          kin.stream().map(Hit::id).limit(2).toList());
      Query run = Query.id("run-1.safetensors");
      assertEquals(6, twins.sameHits(SearchRequest.of(run).mode(Mode.SIMILAR)).size());
    }
  }

  @Test
  void aFailedJobPublishesNothing() throws IOException {
    spark.write("a.smi", "CCO a", "CCN b", "C1CC broken", "CCS c", "CCF d");
    spark.fail("open", "a.smi", LocalSpark.ATTEMPTS);
    spark.assertFails("@out @a.smi", "flaky://store/a.smi: cannot be read: the network is down");
    spark.fail("close", "rejected", LocalSpark.ATTEMPTS);
    spark.assertFails("@out @a.smi", "the network is down");
    spark.fail("rename", "shard-00001", 1);
    spark.assertFails("@out @a.smi", "the network is down");
    spark.assertFails("@out @a.smi --strict", "flaky://store/a.smi:3: ");
  }

  @Test
  void aFailedJobWaitsForItsOtherTasksBeforeItCleansUp() throws IOException {
    spark.write("a.smi", "CCO a", "CCN b", "CCS c", "CCF d");
    spark.fail("stall", "_0.si", 1);
    spark.fail("close", "_0.si", 2 * LocalSpark.ATTEMPTS);
    spark.assertFails("@out @a.smi", "the network is down");
    assertEquals(
        List.of(),
        LocalSpark.names(root.resolve("faults")).stream()
            .filter(fault -> fault.startsWith("stall"))
            .toList());
  }

  @Test
  void aWrongCallIsNamed() throws IOException {
    spark.write("in/notes.md", "Nothing here is a graph.");
    spark.assertFails("@out @in", "flaky://store/in: found no graphs");
    spark.assertFails("@out @absent", "flaky://store/absent: no such file or folder");
    spark.assertFails("@in @in", "flaky://store/in: it exists");
    spark.assertFails("@out @in --shards 0", "--shards must be 1 or more");
  }
}

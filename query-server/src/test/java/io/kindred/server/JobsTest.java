package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.server.TestServer.Part;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobsTest {
  @TempDir Path folder;
  private TestServer http;

  @BeforeEach
  void start() {
    TestServer.collection(folder.resolve("c"), "CO a", "CN b");
    http = new TestServer(folder);
  }

  @AfterEach
  void stop() {
    http.close();
  }

  @Test
  void filesAreIndexedWithTheirErrorsAndMetadata() {
    JsonNode job =
        http.finished(
            http.form(
                C + "/jobs",
                Part.file("m.smi", "CCS s\nC1C broken\nCCO a"),
                new Part("metadata", "t.csv", "id,logp\ns,1.5\n".getBytes(UTF_8))));
    assertEquals("succeeded", job.get("state").asText(), job.toString());
    assertEquals(
        List.of(1, 1, 1, 3),
        Stream.of("added", "replaced", "rejected", "items")
            .map(n -> job.get("summary").get(n).asInt())
            .toList());
    assertEquals("m.smi:2", job.at("/errors/0/place").asText());
    assertEquals("{\"stage\":\"done\",\"done\":3,\"total\":3}", job.get("progress").toString());
    assertEquals(1.5, http.get(C + "/items/s").ok().at("/metadata/logp").asDouble());
    assertEquals(job, http.get("/v1/jobs").ok().at("/jobs/0"));
  }

  @Test
  void aFailedJobSaysWhyAndChangesNothing() {
    JsonNode job =
        http.finished(
            http.form(
                C + "/jobs", Part.field("strict", "true"), Part.file("m.smi", "CCS s\nC1C x")));
    assertEquals("failed", job.get("state").asText());
    assertTrue(job.get("detail").asText().startsWith("m.smi:2"), job.toString());
    assertEquals(2, http.get(C).ok().get("items").asInt());
  }

  @Test
  void trainingAddsAnEncoderAndAReindexKeepsIt() {
    JsonNode job =
        http.finished(http.json("POST", C + "/jobs", "{'type':'train','task':'edit','steps':0}"));
    assertEquals("succeeded", job.get("state").asText(), job.toString());
    job = http.finished(http.json("POST", C + "/jobs", "{'type':'reindex','hnsw':true}"));
    assertEquals(2, job.at("/summary/items").asInt(), job.toString());
    JsonNode info = http.get(C).ok();
    assertEquals(List.of("seeded", "edit"), info.get("encoders").findValuesAsText("name"));
    assertTrue(info.get("hnsw").asBoolean());
    String search = "{'query':{'id':'b'},'mode':'edit','approximate':true}";
    assertEquals("b", http.json("POST", C + "/search", search).ok().at("/hits/0/id").asText());
  }

  @Test
  void aRunningJobAndAQueuedOneAreCancelled() {
    String[] molecules =
        IntStream.range(0, 120)
            .mapToObj(
                i -> "C".repeat(2 + i % 7) + "NOS".charAt(i % 3) + "C".repeat(i % 5) + " m" + i)
            .toArray(String[]::new);
    http.form(C + "/items", Part.file("m.smi", String.join("\n", molecules))).ok();
    TestServer.Reply running = http.json("POST", C + "/jobs", "{'type':'train','steps':100000000}");
    TestServer.Reply queued = http.form(C + "/jobs", Part.file("late.smi", "CS late"));
    TestServer.await(
        () -> http.get(running.header("Location")).ok().at("/progress/done").asInt() > 0);
    assertEquals(
        1, http.json("POST", C + "/items", "{'id':'now','smiles':'P'}").ok().get("added").asInt());
    assertEquals(
        "cancelled", http.json("DELETE", queued.header("Location"), "").ok().get("state").asText());
    http.json("DELETE", running.header("Location"), "").ok();
    assertEquals("cancelled", http.finished(running).get("state").asText());
    assertEquals(1, http.get(C).ok().get("encoders").size());
    assertEquals(404, http.get(C + "/items/late").status());
  }

  @Test
  void modelsAreIndexedTrainedOnAndReindexed(@TempDir Path files) throws IOException {
    Path suspect = LineageDemo.write(files);
    byte[] parent = Files.readAllBytes(files.resolve("models").resolve(LineageDemo.PARENT));
    String models = "/v1/collections/m";
    http.json("PUT", models, "{'kind':'models'}").ok();
    JsonNode job =
        http.finished(
            http.form(models + "/jobs", new Part("file", "p", parent), Part.file("junk.pt", "x")));
    assertEquals("junk.pt", job.at("/errors/0/place").asText(), job.toString());
    assertFalse(http.get(models + "/items/p").ok().has("path"));
    String train = "{'type':'train','labels':['kind'],'steps':2}";
    job = http.finished(http.json("POST", models + "/jobs", train.replace("kind", "format")));
    assertTrue(job.get("detail").asText().contains("uploaded files are not kept"), job.toString());

    StringBuilder table = new StringBuilder("id,kind\n");
    for (int i = 0; i < 6; i++) {
      Files.write(
          Files.createDirectories(files.resolve("zoo")).resolve(i + ".safetensors"), parent);
      table.append(i).append(".safetensors,").append(i % 2 == 0 ? "even\n" : "odd\n");
    }
    try (KindredCollection zoo = KindredCollection.openOrCreate(folder.resolve("zoo"))) {
      zoo.index(
          IndexRequest.of(files.resolve("zoo"))
              .metadata(Files.writeString(files.resolve("t.csv"), table))
              .build());
    }
    job = http.finished(http.json("POST", "/v1/collections/zoo/jobs", train));
    assertEquals("succeeded", job.get("state").asText(), job.toString());
    String similar = "{'query':{'id':'0.safetensors'},'mode':'similar'}";
    assertEquals(
        6, http.json("POST", "/v1/collections/zoo/search", similar).ok().get("hits").size());

    byte[] encoder;
    try (Stream<Path> saved = Files.list(folder.resolve("zoo/encoders"))) {
      encoder = Files.readAllBytes(saved.findFirst().orElseThrow());
    }
    job =
        http.finished(
            http.form(
                models + "/jobs",
                Part.field("type", "reindex"),
                new Part("encoder", "probe.kenc", encoder)));
    assertTrue(job.at("/summary/warnings/0").asText().contains("upload it again"), job.toString());
    assertEquals("probe", http.get(models).ok().at("/encoders/0/name").asText());
    assertEquals(
        "related",
        http.form(models + "/search", new Part("file", "q", Files.readAllBytes(suspect)))
            .ok()
            .at("/hits/0/verdict")
            .asText());
  }

  @Test
  void wrongJobsAreRefusedAtOnce() {
    http.json("POST", C + "/jobs", "{'type':'index','path':'m.smi'}")
        .assertProblem(400, "reads none of its own");
    http.json("POST", C + "/jobs", "{'type':'train','set':{}}")
        .assertProblem(400, "no field 'set'");
    http.json("POST", C + "/jobs", "{'type':'train','encoder':'mvprobe'}")
        .assertProblem(400, "not for graphs");
    http.json("POST", C + "/jobs", "{'type':'train','name':'../x'}").assertProblem(400, "letters");
    http.json("POST", C + "/jobs", "{'type':'reindex','steps':-1}").assertProblem(400, "0 or more");
    http.form(C + "/jobs", Part.field("type", "index")).assertProblem(400, "holds no file");
    http.get("/v1/jobs/nope").assertProblem(404, "no job 'nope'");
  }
}

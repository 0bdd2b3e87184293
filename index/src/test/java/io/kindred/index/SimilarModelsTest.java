package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static io.kindred.index.TestCollections.ranking;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.fingerprint.Signature;
import io.kindred.embedders.network.Weights;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.remote.Call;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.SearchPlan;
import io.kindred.index.search.SearchPlanCodec;
import io.kindred.index.search.SnapshotView;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.ShardMerge;
import io.kindred.index.store.Store;
import io.kindred.storage.Progress;
import io.kindred.storage.TestSeed;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The mode similar among models, without a trained encoder. */
@ExtendWith(TestSeed.class)
class SimilarModelsTest {
  private static final int SIDE = 24;
  private static final int TASKS = 4;

  @TempDir Path temporary;

  private final Random random = TestSeed.random();
  private final float[] base = noise();
  private final List<float[]> tasks = Stream.generate(this::noise).limit(TASKS).toList();

  private float[] noise() {
    return Weights.generate(i -> random.nextGaussian(), SIDE * SIDE).toFloats();
  }

  private Path write(String name, ArrayTensor... tensors) throws IOException {
    Path file = temporary.resolve(name);
    Files.createDirectories(file.getParent());
    SafetensorsWriter.write(file, List.of(tensors), Map.of());
    return file;
  }

  /** By its name the layer is attention, so the model cannot be run. */
  private static ArrayTensor layer(float[] values) {
    return new ArrayTensor("attn.weight", new long[] {SIDE, SIDE}, values);
  }

  /** Of the task {@code number % TASKS}. */
  private Path fineTune(String folder, int number) throws IOException {
    float[] task = tasks.get(number % TASKS);
    Weights tuned =
        Weights.generate(
            i -> base[i] + 0.01 * task[i] + 0.003 * random.nextGaussian(), base.length);
    return write(folder + "/" + number, layer(tuned.toFloats()));
  }

  private Path fineTunes(String folder, int from, int to) throws IOException {
    for (int number = from; number < to; number++) {
      fineTune(folder, number);
    }
    return temporary.resolve(folder);
  }

  private KindredCollection indexed(String name, Path... models) {
    KindredCollection collection = KindredCollection.openOrCreate(temporary.resolve(name));
    collection.index(IndexRequest.of(models).build());
    return collection;
  }

  private static SearchRequest.Builder like(Query query) {
    return SearchRequest.of(query).mode(Mode.SIMILAR);
  }

  private static void assertWarns(String part, List<String> warnings) {
    assertTrue(warnings.stream().anyMatch(warning -> warning.contains(part)), "" + warnings);
  }

  @Test
  void uploadsFindTheirOwnTaskAndNoStrangerAlsoAfterAReindex() throws IOException {
    Path stranger = write("stranger", layer(noise()));
    try (KindredCollection collection = indexed("c", stranger)) {
      for (int number = 0; number < 12; number++) {
        byte[] upload = Files.readAllBytes(fineTune("uploads", number));
        collection.index(IndexRequest.of().file("" + number, upload).build());
      }
      Query outside = Query.file(fineTune("queries", 13));
      SearchResult before = collection.search(like(outside).all().build());
      assertEquals(Set.of("1", "5", "9"), Set.copyOf(ids(before).subList(0, 3)));
      assertEquals(12, before.hits().size());
      // Seen from the origin, every fine-tune would be within 0.001.
      assertTrue(before.hits().get(2).distance() < 0.15 && before.hits().get(3).distance() > 0.5);
      assertEquals(1 - before.hits().get(0).distance(), before.hits().get(0).score().orElseThrow());
      assertWarns("only 12 of the 13 models", before.warnings());

      SearchResult alone = collection.search(like(Query.id("stranger")).build());
      assertEquals(List.of("stranger"), ids(alone));
      assertWarns("nothing can be compared with 'stranger'", alone.warnings());
      assertWarns("no part of a plain chain", alone.warnings());

      Files.delete(stranger);
      assertEquals(List.of(), collection.reindex(IndexRequest.of().build()).warnings());
      assertEquals(ranking(before), ranking(collection.search(like(outside).all().build())));
    }
  }

  @Test
  void aCursorEndsWhenTheMeanMoves() throws IOException {
    try (KindredCollection collection = indexed("c", fineTunes("models", 0, 8))) {
      SearchRequest.Builder request = like(Query.id("0")).k(4);
      List<String> all = ids(collection, like(Query.id("0")).all());
      request.cursor(collection.search(request.build()).cursor().orElseThrow());
      assertEquals(all.subList(4, 8), ids(collection, request));
      collection.index(IndexRequest.of(fineTune("more", 8)).build());
      String refusal =
          assertThrows(InvalidRequestException.class, () -> ids(collection, request)).getMessage();
      assertTrue(refusal.contains("family has changed"), refusal);
    }
  }

  @Test
  void aModelWithNothingToCompareIsNamedAndKeepsItsLineage() throws IOException {
    Path vector = write("vector", new ArrayTensor("gain", new long[] {base.length}, base));
    try (KindredCollection collection = indexed("c", fineTune("models", 0))) {
      assertWarns(
          vector + " is stored, but similar cannot take it",
          collection.index(IndexRequest.of(vector).build()).warnings());
      assertThrows(InvalidRequestException.class, () -> ids(collection, like(Query.id("vector"))));
      assertEquals("vector", ids(collection, SearchRequest.of(Query.file(vector))).get(0));
      assertEquals(List.of("0"), ids(collection, like(Query.id("0"))));
    }
  }

  @Test
  void aCollectionOfFormatOneNeedsAReindexWhichNamesTheFilesThatAreGone() throws IOException {
    try (KindredCollection old =
        KindredCollection.open(StoredFormatsTest.unpack("models-1", temporary))) {
      old.index(IndexRequest.of(fineTunes("models", 0, 8)).build());
      SearchRequest.Builder request = like(Query.id("1")).k(2);
      String refusal =
          assertThrows(InvalidRequestException.class, () -> ids(old, request)).getMessage();
      assertTrue(refusal.endsWith("kindred reindex DIR"), refusal);

      List<String> warnings = old.reindex(IndexRequest.of().build()).warnings();
      assertWarns("run-4.safetensors is stored, but similar cannot take it", warnings);
      assertEquals(old.info().items() - 8, warnings.size());
      assertEquals(List.of("1", "5"), ids(old, request));
      assertThrows(
          InvalidRequestException.class, () -> ids(old, like(Query.id("run-4.safetensors"))));
    }
  }

  @Test
  void aTrainedEncoderTakesOverAndDefaultNamesTheSearchWithout() throws IOException {
    Path models = fineTunes("models", 0, 12);
    Path labels = temporary.resolve("labels.csv");
    Files.write(
        labels,
        Stream.concat(
                Stream.of("id,task"), IntStream.range(0, 12).mapToObj(i -> i + ",t" + i % TASKS))
            .toList());
    Path file = temporary.resolve("tasks.kenc");
    TrainedEncoder.train(TrainingRequest.of(models).labels(labels).steps(2).backend("simd").build())
        .save(file);
    try (KindredCollection collection = indexed("c", models)) {
      Function<SearchRequest.Builder, List<String>> hits =
          request -> ranking(collection.search(request.build()));
      List<String> without = hits.apply(like(Query.id("0")));
      collection.index(IndexRequest.of().encoder(file).build());
      assertEquals(
          hits.apply(like(Query.id("0")).encoder("tasks")), hits.apply(like(Query.id("0"))));
      assertNotEquals(without, hits.apply(like(Query.id("0"))));
      assertEquals(without, hits.apply(like(Query.id("0")).encoder("default")));
    }
  }

  @Test
  void shardsThatAreAskedByMessageScoreAsTheWholeDoes() throws IOException {
    Path[] halves = {fineTunes("a", 0, 3), fineTunes("b", 3, 10)};
    indexed("first", halves[0]).close();
    indexed("second", halves[1]).close();
    SearchRequest request = like(Query.file(fineTune("queries", 13))).k(4).build();
    try (KindredCollection whole = indexed("whole", halves);
        Store first = new Store(temporary.resolve("first"));
        Store second = new Store(temporary.resolve("second"));
        CollectionView one = new SnapshotView(first.acquire());
        CollectionView two = new SnapshotView(second.acquire())) {
      InvocationHandler surveysBoth =
          (proxy, method, arguments) ->
              method.getName().equals("relatives")
                  ? ask(
                      new Call.Survey(
                          Stream.of(((List<?>) arguments[0]).toArray())
                              .map(Signature.class::cast)
                              .toList(),
                          (Boolean) arguments[1]),
                      one,
                      two)
                  : method.invoke(one, arguments);
      CollectionView cluster =
          (CollectionView)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(), new Class<?>[] {CollectionView.class}, surveysBoth);
      SearchPlan plan =
          new SearchPlan(one.manifest(), request.query.resolver.resolve(cluster), request.options);
      SearchResult found =
          ask(new Call.Search(plan.cut(), SearchPlanCodec.write(plan)), one, two).toResult(plan, 0);
      assertEquals(ranking(whole.search(request)), ranking(found));
      assertEquals(
          one.item("1").orElseThrow().fingerprints().map(model -> Arrays.toString(model.toBytes())),
          ask(new Call.Fetch("1"), one, two)
              .orElseThrow()
              .fingerprints()
              .map(model -> Arrays.toString(model.toBytes())));
    }
  }

  private static <T> T ask(Call<T> call, CollectionView... shards) throws IOException {
    MessageWriter question = new MessageWriter();
    call.write(question);
    List<T> answers = new ArrayList<>();
    for (CollectionView shard : shards) {
      byte[] answer = answer(MessageReader.read(question.toBytes(), Call::read), shard);
      answers.add(MessageReader.read(answer, call::readAnswer));
    }
    return call.merge(answers);
  }

  private static <T> byte[] answer(Call<T> call, CollectionView shard) throws IOException {
    MessageWriter out = new MessageWriter();
    call.writeAnswer(call.answer(shard, Deadline.NONE), out);
    return out.toBytes();
  }

  @Test
  void aLargeFamilyGetsBucketsThatLoseNoLaterOrMergedMember() throws IOException {
    indexed("small", fineTunes("few", 600, 604)).close();
    try (KindredCollection collection = indexed("large", fineTunes("many", 0, 520))) {
      collection.index(IndexRequest.of(fineTune("late", 521)).build());
    }
    Path merged = temporary.resolve("merged");
    ShardMerge.merge(
        merged, List.of(temporary.resolve("large"), temporary.resolve("small")), Progress.NONE);
    try (KindredCollection collection = KindredCollection.open(merged)) {
      for (String id : List.of("7", "521", "602")) {
        SearchResult usual = collection.search(like(Query.id(id)).build());
        SearchResult scan = collection.search(like(Query.id(id)).exhaustive(true).build());
        assertEquals(id, ids(usual).get(0));
        assertEquals(525, scan.candidates());
        assertTrue(usual.candidates() <= 204, "ranked " + usual.candidates());
        assertTrue(ranking(usual).stream().filter(ranking(scan)::contains).count() >= 9);
      }
    }
  }
}

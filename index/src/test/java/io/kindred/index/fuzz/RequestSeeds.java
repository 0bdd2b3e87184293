package io.kindred.index.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.ListRequest;
import io.kindred.index.Mode;
import io.kindred.index.Plans;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.remote.Call;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.Listing;
import io.kindred.index.search.SearchPlan;
import io.kindred.index.search.SearchPlanCodec;
import io.kindred.index.search.Shown;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.PortableItem;
import io.kindred.index.write.ItemFields;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;

/** Seeds that a small collection is asked with: filters, cursors, and a cluster's messages. */
final class RequestSeeds {
  private static final String ITEMS =
      """
      {"id": "a", "smiles": "CCO", "n": 1, "x": -0.5, "s": "é", "t": "2020-01-02T03:04:05+01:00"}
      {"id": "b", "smiles": "C[C@H](N)CO", "n": 2, "x": 2.5, "s": "ab", "ok": true}
      {"id": "c", "smiles": "c1ccccc1CCO", "n": "three", "tags": ["p", "q"], "ok": false}
      """;

  private final KindredCollection collection;

  RequestSeeds(Path folder) {
    collection = KindredCollection.openOrCreate(folder);
    collection.index(
        IndexRequest.of().file("a.jsonl", ITEMS.getBytes(UTF_8)).train(false).threads(1).build());
  }

  void filter(String text) {
    collection.list(ListRequest.of().filter(text).build());
  }

  List<Seed> cursors() {
    String ofList = collection.list(ListRequest.of().limit(1).build()).cursor().orElseThrow();
    return List.of(
        new Seed(
            Base64.getUrlDecoder().decode(ofList),
            content -> collection.list(ListRequest.of().cursor(base64(content)).build())),
        cursor(() -> search(Mode.CONTAINS)),
        cursor(() -> search(Mode.CONTAINS).sortBy("x", true)),
        cursor(() -> search(Mode.CONTAINS).sortBy("s", false)),
        cursor(() -> search(Mode.EDIT)));
  }

  private static SearchRequest.Builder search(Mode mode) {
    return SearchRequest.of(Query.smiles("CCO")).mode(mode).k(1).threads(1);
  }

  private Seed cursor(Supplier<SearchRequest.Builder> request) {
    String given = collection.search(request.get().build()).cursor().orElseThrow();
    byte[] whole = Base64.getUrlDecoder().decode(given);
    return new Seed(
        Arrays.copyOf(whole, whole.length - Long.BYTES),
        content -> {
          long high = StringHelper.murmurhash3_x86_32(new BytesRef(content), 1);
          long hash = (high << 32) + StringHelper.murmurhash3_x86_32(new BytesRef(content), 2);
          ByteBuffer cursor = ByteBuffer.allocate(content.length + Long.BYTES);
          cursor.put(content).putLong(hash);
          collection.search(request.get().cursor(base64(cursor.array())).build());
        });
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  List<Seed> messages() throws IOException {
    List<Seed> seeds = new ArrayList<>();
    try (CollectionView view = Plans.view(collection)) {
      Manifest manifest = view.manifest();
      for (SearchRequest.Builder request :
          List.of(
              search(Mode.CONTAINS).matches(2).sortBy("x", true).facets(List.of("s")),
              search(Mode.EDIT).filter("n > 1"),
              SearchRequest.of(Query.smarts("[C;$(CO)]O")))) {
        SearchPlan plan = Plans.of(request.build(), view);
        byte[] question = SearchPlanCodec.write(plan);
        seeds.add(StoredSeeds.checked(question, bytes -> SearchPlanCodec.read(bytes, manifest)));
        addCall(new Call.Search(plan.cut(), question), view, seeds);
      }
      addCall(new Call.Browse(new Listing("n > 0", "a", 5, Shown.USUAL, true)), view, seeds);
      addCall(new Call.Count(), view, seeds);
      ItemFields fields = new ItemFields(manifest, Map.of());
      seeds.add(
          message(
              view.item("b").orElseThrow()::write,
              bytes -> fields.of(MessageReader.read(bytes, PortableItem::read))));
    }
    return seeds;
  }

  private static <T> void addCall(Call<T> call, CollectionView view, List<Seed> seeds)
      throws IOException {
    T answer = call.answer(view, Deadline.NONE);
    seeds.add(message(call::write, bytes -> MessageReader.read(bytes, Call::read)));
    seeds.add(
        message(
            out -> call.writeAnswer(answer, out),
            bytes -> MessageReader.read(bytes, call::readAnswer)));
  }

  private static Seed message(Consumer<MessageWriter> writer, Seed.Reader reader) {
    MessageWriter out = new MessageWriter();
    writer.accept(out);
    return StoredSeeds.checked(out.toBytes(), reader);
  }
}

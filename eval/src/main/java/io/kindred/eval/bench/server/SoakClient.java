package io.kindred.eval.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/** One client of the soak: it searches, writes and deletes without pause, and checks each reply. */
final class SoakClient {
  private static final int OWN_ITEMS = 50;
  private static final int K = 10;
  private static final int WRITES_PERCENT = 8;
  private static final int DELETES_PERCENT = 2;

  /** What all clients count together. Thread-safe. */
  static final class Tally {
    final Map<String, Latencies> latencies = new ConcurrentHashMap<>();
    final LongAdder serverErrors = new LongAdder();
    final LongAdder otherRefusals = new LongAdder();
    final LongAdder incomplete = new LongAdder();
    final LongAdder wrong = new LongAdder();
    final BlockingQueue<String> firstFaults = new ArrayBlockingQueue<>(10);

    void fault(LongAdder kind, String what) {
      kind.increment();
      firstFaults.offer(what);
    }
  }

  /**
   * What there is to ask and to write.
   *
   * @param writable the numbers of the molecules that clients may copy
   */
  record Workload(List<Oracle> oracles, List<String> molecules, List<Integer> writable) {}

  private final int owner;
  private final Client client;
  private final Workload workload;
  private final Tally tally;
  private final Random random;
  private final Map<String, Integer> items = new HashMap<>();

  SoakClient(int owner, Client client, Workload workload, Tally tally, Random random) {
    this.owner = owner;
    this.client = client;
    this.workload = workload;
    this.tally = tally;
    this.random = random;
  }

  void step() throws IOException {
    int roll = random.nextInt(100);
    if (roll < WRITES_PERCENT) {
      write();
    } else if (roll < WRITES_PERCENT + DELETES_PERCENT) {
      delete();
    } else {
      search();
    }
  }

  private Client.Reply timed(String kind, IOSupplier<Client.Reply> request) throws IOException {
    long start = System.nanoTime();
    Client.Reply reply = request.get();
    tally.latencies.computeIfAbsent(kind, key -> new Latencies()).record(System.nanoTime() - start);
    return reply;
  }

  private boolean has(int status, Client.Reply reply) {
    if (reply.status() != status) {
      tally.fault(
          reply.status() >= 500 ? tally.serverErrors : tally.otherRefusals,
          reply.status() + " " + reply.text());
    }
    return reply.status() == status;
  }

  private String anyId() {
    return "c" + owner + "-" + random.nextInt(OWN_ITEMS);
  }

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void write() throws IOException {
    Map<String, Integer> written = new HashMap<>();
    List<Object> batch = new ArrayList<>();
    for (int left = 1 + random.nextInt(5); left > 0; left--) {
      // Half are among the best hits of some query, so that searches meet them.
      int[] hits = anyOf(workload.oracles).order();
      int molecule =
          hits.length > 0 && random.nextBoolean()
              ? hits[random.nextInt(Math.min(K, hits.length))]
              : anyOf(workload.writable);
      String id = anyId();
      written.put(id, molecule);
      batch.add(
          Served.item(
              id, workload.molecules.get(molecule), Map.of("owner", owner, "molecule", molecule)));
    }
    Client.Reply reply = timed("write", () -> client.post(Client.COLLECTION + "/items", batch));
    if (has(200, reply)) {
      long replaced = written.keySet().stream().filter(items::containsKey).count();
      JsonNode summary = reply.json();
      if (summary.path("replaced").asLong() != replaced
          || summary.path("added").asLong() != written.size() - replaced) {
        tally.fault(tally.wrong, "a write was miscounted: " + summary);
      }
      items.putAll(written);
    }
  }

  private void delete() throws IOException {
    String id = anyId();
    Client.Reply reply = timed("delete", () -> client.delete(Client.COLLECTION + "/items/" + id));
    if (has(items.containsKey(id) ? 200 : 404, reply)) {
      items.remove(id);
    }
  }

  private void search() throws IOException {
    Oracle oracle = anyOf(workload.oracles);
    Oracle.Asker asker = new Oracle.Asker(owner, items, random.nextInt(4) == 0);
    Map<String, @Nullable Object> body = oracle.body(asker, K);
    List<JsonNode> hits = new ArrayList<>();
    boolean ended = false;
    for (int pages = random.nextInt(10) == 0 ? 2 : 1; pages > 0 && !ended; pages--) {
      Client.Reply reply =
          timed(oracle.mode().toString(), () -> client.post(Client.COLLECTION + "/search", body));
      if (!has(200, reply)) {
        return;
      }
      JsonNode page = reply.json();
      if (!page.path("complete").asBoolean()) {
        tally.incomplete.increment();
        return;
      }
      page.path("hits").forEach(hits::add);
      ended = page.path("cursor").isNull();
      body.put("cursor", page.path("cursor").asText());
      if (!ended && page.path("hits").size() != K) {
        tally.fault(tally.wrong, "a short page has a cursor: " + body);
      }
    }
    oracle
        .fault(hits, ended, asker)
        .ifPresent(fault -> tally.fault(tally.wrong, fault + ": " + body));
  }
}

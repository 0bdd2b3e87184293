package io.kindred.eval.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** One writer of the crash test, and what the server owes it. */
final class Ledger {
  private static final int IDS = 300;
  private static final int LARGEST_BATCH = 20;
  private static final int MOVES = 5;

  private final int owner;
  private final Random random;
  private final AtomicInteger acknowledgements = new AtomicInteger();

  /** The version of each item, by the writes that were acknowledged. */
  private Map<String, Integer> acknowledged = Map.of();

  /** The same if the write in flight got through. */
  private Map<String, Integer> attempted = Map.of();

  private int version;

  Ledger(int owner, long seed) {
    this.owner = owner;
    this.random = new Random(seed);
  }

  /** A small molecule that differs with the number. */
  static String molecule(int number) {
    return "C".repeat(1 + number % 7) + "NOS".charAt(number % 3) + "C".repeat(number % 5);
  }

  int acknowledgements() {
    return acknowledgements.get();
  }

  /** Adds, updates and deletes items until the connection breaks. */
  void writeUntilKilled(Client client) {
    try (client) {
      while (true) {
        attempted = new HashMap<>(acknowledged);
        String id = anyId();
        int move = acknowledged.containsKey(id) ? random.nextInt(MOVES) : MOVES;
        switch (move) {
          case 0 -> {
            attempted.remove(id);
            client.delete(Client.COLLECTION + "/items/" + id).json();
          }
          case 1 -> {
            attempted.keySet().removeIf(own -> own.startsWith(id));
            client
                .post(
                    Client.COLLECTION + "/delete", Map.of("filter", "id starts with '" + id + "'"))
                .json();
          }
          case 2, 3 ->
              client.post(Client.COLLECTION + "/update", Map.of("items", updates())).json();
          default -> client.post(Client.COLLECTION + "/items", batch()).json();
        }
        acknowledged = attempted;
        acknowledgements.incrementAndGet();
      }
    } catch (IOException killed) {
      // Whether the last write got through shows after the restart.
    }
  }

  private String anyId() {
    return "w" + owner + "-" + random.nextInt(IDS);
  }

  private List<Object> updates() {
    List<Object> updates = new ArrayList<>();
    for (String id : Stream.generate(this::anyId).limit(IDS / 10).distinct().toList()) {
      if (attempted.replace(id, ++version) != null) {
        updates.add(Map.of("id", id, "metadata", Map.of("molecule", version)));
      }
    }
    return updates;
  }

  private List<Object> batch() {
    List<Object> batch = new ArrayList<>();
    for (int left = 1 + random.nextInt(LARGEST_BATCH); left > 0; left--) {
      String id = anyId();
      attempted.put(id, ++version);
      batch.add(Served.item(id, molecule(version), Map.of("owner", owner, "molecule", version)));
    }
    return batch;
  }

  /**
   * Counts the items by which the server's differ from what it owes: every acknowledged write, and
   * all or nothing of the one in flight.
   */
  long audit(List<JsonNode> hits) {
    Map<String, Integer> found = new HashMap<>();
    long twice = 0;
    for (JsonNode hit : hits) {
      if (hit.at("/metadata/owner").asInt() == owner) {
        twice +=
            found.put(hit.path("id").asText(), hit.at("/metadata/molecule").asInt()) == null
                ? 0
                : 1;
      }
    }
    long wrong = twice + Math.min(differences(found, acknowledged), differences(found, attempted));
    acknowledged = found;
    attempted = found;
    return wrong;
  }

  static long differences(Map<String, ?> found, Map<String, ?> owed) {
    return Stream.concat(found.keySet().stream(), owed.keySet().stream())
        .distinct()
        .filter(id -> !Objects.equals(found.get(id), owed.get(id)))
        .count();
  }
}

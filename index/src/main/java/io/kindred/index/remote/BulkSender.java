package io.kindred.index.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.MessageWriter;
import io.kindred.index.store.PortableItem;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Sends items to an index in batches, and again where OpenSearch is busy. Not thread-safe. */
final class BulkSender {
  private static final int BATCH_CHARACTERS = 2 << 20;
  private static final int CREATED = 201;
  private static final int ALREADY_THERE = 409;

  /** An item's two lines of a bulk request. */
  private record Entry(String id, String lines) {}

  private final Endpoint endpoint;
  private final String path;
  private List<Entry> waiting = new ArrayList<>();
  private int characters;

  /** An alias, since OpenSearch would make a missing index anew for a sender that comes late. */
  BulkSender(Endpoint endpoint, String alias) {
    this.endpoint = endpoint;
    path = alias + "/_bulk?require_alias=true&filter_path=error,items.*.status,items.*.error";
  }

  void add(PortableItem item) {
    MessageWriter message = new MessageWriter();
    item.write(message);
    Object action = Map.of("create", Map.of("_id", IndexLayout.documentId(item.id())));
    Object source =
        Map.of(IndexLayout.ITEM_FIELD, Base64.getEncoder().encodeToString(message.toBytes()));
    String lines = JsonText.of(action) + "\n" + JsonText.of(source) + "\n";
    waiting.add(new Entry(item.id(), lines));
    characters += lines.length();
    if (characters >= BATCH_CHARACTERS) {
      flush();
    }
  }

  /** Returns once the index has every item that was added. */
  void flush() {
    if (!waiting.isEmpty()) {
      Retries.run(this::sendWaiting);
    }
    characters = 0;
  }

  private void sendWaiting() {
    String body = waiting.stream().map(Entry::lines).collect(Collectors.joining());
    Endpoint.Reply reply = endpoint.send("POST", path, body);
    if (!reply.isOk()) {
      throw endpoint.failure(reply);
    }
    List<Entry> deferred = new ArrayList<>();
    String reason = "";
    for (int i = 0; i < waiting.size(); i++) {
      JsonNode outcome = reply.body().path("items").path(i).path("create");
      int status = outcome.path("status").asInt();
      if (status == CREATED || status == ALREADY_THERE) {
        continue;
      }
      reason = Endpoint.reasonOf(outcome.path("error"));
      if (status == 404) {
        throw endpoint.unusable("takes no more items, as this load was published or abandoned");
      } else if (!Endpoint.isPassing(status)) {
        throw endpoint.unusable("did not take '" + waiting.get(i).id() + "': " + reason);
      }
      deferred.add(waiting.get(i));
    }
    waiting = deferred;
    if (!deferred.isEmpty()) {
      throw endpoint.unavailable("takes no items at present: " + reason);
    }
  }
}

package io.kindred.index.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.search.CollectionView;
import io.kindred.index.store.CollectionException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The steps that turn a loaded index into the one that its URL names. Each may be repeated. */
record Publication(Endpoint endpoint, String index) {
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final String MERGE = "_forcemerge?max_num_segments=1";
  private static final int NOT_YET = 408;

  /** The name under which the index takes items, until it is published. */
  String loadingAlias() {
    return index + "-loading";
  }

  /** Takes each kind of step on the empty index, so that a missing permission shows at once. */
  void rehearse() {
    isDone();
    endpoint.require("PUT", index + "/_settings", Map.of("index.number_of_replicas", 0));
    awaitCopies();
    mergeShards();
    isMerging();
    new Broadcaster(endpoint, index).askAll(new Call.Count());
    Object alias = Map.of("add", Map.of("index", index, "alias", loadingAlias()));
    endpoint.require("POST", "_aliases", Map.of("actions", List.of(alias)));
  }

  void run(long items, int replicas) {
    if (isDone()) {
      return;
    }
    endpoint.require("PUT", index + "/_settings", Map.of("index.blocks.write", true));
    mergeShards();
    CollectionView.Census census = new Broadcaster(endpoint, index).askAll(new Call.Count());
    if (census.items() != items) {
      throw endpoint.unusable(
          "was not published: it should hold %,d items, and holds %,d; do two folders share an id?"
              .formatted(items, census.items()));
    }
    endpoint.require(
        "PUT",
        index + "/_settings",
        Map.of(
            IndexLayout.ITEMS,
            items,
            IndexLayout.NAMES,
            census.metadataNames(),
            "index.number_of_replicas",
            replicas));
    awaitCopies();
    switchAlias();
  }

  private void mergeShards() {
    onEveryShard("_refresh");
    onEveryShard("_flush");
    try {
      onEveryShard(MERGE);
    } catch (CollectionException e) {
      if (e.reason() != CollectionException.Reason.UNAVAILABLE) {
        throw e;
      }
      // A merge outlasts most proxies' patience, and goes on without its request.
      do {
        Retries.pause(POLL);
      } while (isMerging());
      onEveryShard(MERGE);
    }
    onEveryShard("_refresh");
  }

  private boolean isMerging() {
    JsonNode statistics = endpoint.require("GET", index + "/_stats/merge", null);
    return statistics.at("/_all/total/merges/current").asInt() > 0;
  }

  private void onEveryShard(String operation) {
    JsonNode outcome = endpoint.require("POST", index + "/" + operation, null).path("_shards");
    if (outcome.path("failed").asInt() > 0) {
      JsonNode reason = outcome.at("/failures/0/reason");
      String problem = "was not published: " + Endpoint.reasonOf(reason);
      throw reason.path("type").asText().equals("security_exception")
          ? endpoint.unusable(problem)
          : endpoint.unavailable(problem);
    }
  }

  /** Not for green, which a cluster with too few nodes for the replicas never reaches. */
  private void awaitCopies() {
    String path =
        "_cluster/health/%s?wait_for_no_initializing_shards=true&wait_for_events=languid&timeout=20s"
            .formatted(index);
    Endpoint.Reply reply;
    do {
      reply = endpoint.send("GET", path, "");
      // An index that is gone times out too, and has no shard on its way.
    } while (reply.status() == NOT_YET && reply.body().path("initializing_shards").asInt() > 0);
    if (reply.status() == NOT_YET) {
      throw endpoint.unavailable("was not published: the cluster's manager is busy");
    } else if (!reply.isOk()) {
      throw endpoint.failure(reply);
    }
  }

  private void switchAlias() {
    List<Object> actions = new ArrayList<>();
    actions.add(Map.of("remove", Map.of("index", index, "alias", loadingAlias())));
    // An alias has one write index, so of two loads that end together one fails.
    actions.add(
        Map.of("add", Map.of("index", index, "alias", endpoint.name(), "is_write_index", true)));
    Published.at(endpoint)
        // An earlier attempt, whose reply was lost, may have got through just now.
        .filter(old -> !old.index().equals(index))
        .ifPresent(old -> actions.add(Map.of("remove_index", Map.of("index", old.index()))));
    endpoint.require("POST", "_aliases", Map.of("actions", actions));
  }

  /** Asks the cluster's manager, as a node's own state may lag behind a switch. */
  boolean isDone() {
    Endpoint.Reply reply = endpoint.send("GET", index + "/_alias", "");
    if (!reply.isOk() && reply.status() != 404) {
      throw endpoint.failure(reply);
    }
    return reply.body().path(index).path("aliases").has(endpoint.name());
  }
}

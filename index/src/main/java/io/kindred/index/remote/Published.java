package io.kindred.index.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.store.Manifest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The index behind a collection's name, as its settings describe it.
 *
 * @param index OpenSearch's own name for it, which each load changes
 */
record Published(String index, Manifest manifest, long items, List<String> metadataNames) {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** Asks the node itself, which answers even while the cluster has no manager. */
  static Optional<Published> at(Endpoint endpoint) {
    String path = endpoint.name() + "/_settings?local=true&flat_settings=true";
    Endpoint.Reply reply =
        endpoint
            .send("GET", path, "", Deadline.after(PATIENCE)::hasPassed)
            .orElseThrow(() -> endpoint.unavailable("does not answer"));
    if (reply.body().at("/error/type").asText().equals("index_not_found_exception")) {
      return Optional.empty();
    } else if (!reply.isOk()) {
      throw endpoint.failure(reply);
    }
    JsonNode indexes = reply.body();
    String index = indexes.size() == 1 && indexes.isObject() ? indexes.fieldNames().next() : "";
    JsonNode settings = indexes.path(index).path("settings");
    if (!settings.has(IndexLayout.ITEMS) || index.equals(endpoint.name())) {
      throw endpoint.unusable("cannot be used: something other than a collection has that name");
    }
    Map<String, String> manifest = new HashMap<>();
    for (Map.Entry<String, JsonNode> setting : settings.properties()) {
      if (setting.getKey().startsWith(IndexLayout.MANIFEST)) {
        manifest.put(
            setting.getKey().substring(IndexLayout.MANIFEST.length()), setting.getValue().asText());
      }
    }
    List<String> names = new ArrayList<>();
    settings.path(IndexLayout.NAMES).forEach(name -> names.add(name.asText()));
    return Optional.of(
        new Published(
            index,
            Manifest.of(manifest, endpoint.toString()),
            settings.path(IndexLayout.ITEMS).asLong(),
            List.copyOf(names)));
  }
}

package io.kindred.eval.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.Hit;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.json.JsonText;
import io.kindred.storage.KindredException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One query, and its right answer by an exhaustive search of the fixed items. Clients write only
 * copies of those molecules, so this also says of every written item whether it is a hit.
 *
 * @param order the molecules that are hits, best first
 * @param distances by molecule; NaN for one that is no hit
 */
record Oracle(Mode mode, String smiles, int[] order, float[] distances) {
  private static final int MOST_EDITS = 2;

  /**
   * What one client knows as it searches.
   *
   * @param items the molecule of each of its items, all acknowledged
   * @param onlyOwn whether it filters for them
   */
  record Asker(int owner, Map<String, Integer> items, boolean onlyOwn) {}

  static Oracle of(KindredCollection fixed, int molecules, Mode mode, String smiles) {
    SearchRequest.Builder request = SearchRequest.of(Query.smiles(smiles)).mode(mode).all();
    if (mode == Mode.EDIT) {
      request.maxDistance(MOST_EDITS);
    }
    SearchResult result =
        fixed.search(request.exhaustive(true).timeout(Duration.ofHours(1)).build());
    if (!result.complete()) {
      throw new KindredException("the exhaustive search for " + smiles + " did not finish");
    }
    float[] distances = new float[molecules];
    Arrays.fill(distances, Float.NaN);
    result.hits().forEach(hit -> distances[moleculeOf(hit)] = (float) hit.distance());
    return new Oracle(
        mode, smiles, result.hits().stream().mapToInt(Oracle::moleculeOf).toArray(), distances);
  }

  private static int moleculeOf(Hit hit) {
    return Integer.parseInt(hit.id().substring(1));
  }

  Map<String, @Nullable Object> body(Asker asker, int k) {
    Map<String, @Nullable Object> body =
        JsonText.object("query", Map.of("smiles", smiles), "mode", mode, "k", k);
    body.put("maxDistance", mode == Mode.EDIT ? MOST_EDITS : null);
    body.put("filter", asker.onlyOwn ? "owner = " + asker.owner : null);
    return body;
  }

  /**
   * Says what is wrong with the hits of a search's first pages, if anything.
   *
   * @param ended whether the server said that there are no more
   */
  Optional<String> fault(List<JsonNode> hits, boolean ended, Asker asker) {
    Set<String> seen = new HashSet<>();
    int fixed = 0;
    float last = 0;
    for (JsonNode hit : hits) {
      String id = hit.path("id").asText();
      int owner = hit.at("/metadata/owner").asInt();
      int molecule = hit.at("/metadata/molecule").asInt();
      last = hit.path("distance").floatValue();
      if (distances[molecule] != last || (asker.onlyOwn && owner != asker.owner)) {
        return Optional.of(id + " is no hit, or not at that distance");
      } else if (owner == asker.owner && !Objects.equals(asker.items.get(id), molecule)) {
        return Optional.of(id + " was replaced or deleted before");
      } else if (!seen.add(id) && (owner < 0 || owner == asker.owner)) {
        return Optional.of(id + " came twice");
      } else if (owner < 0 && mode != Mode.SIMILAR && order[fixed] != molecule) {
        return Optional.of(id + " came in the place of s" + order[fixed]);
      }
      fixed += owner < 0 ? 1 : 0;
    }
    // Similar is approximate, so it owes no particular hit until it has given all.
    float owedBelow = ended ? Float.POSITIVE_INFINITY : mode == Mode.SIMILAR ? 0 : last;
    if (!asker.onlyOwn && fixed < order.length && distances[order[fixed]] < owedBelow) {
      return Optional.of("s" + order[fixed] + " is missing");
    }
    return asker.items.entrySet().stream()
        .filter(item -> distances[item.getValue()] < owedBelow && !seen.contains(item.getKey()))
        .map(item -> item.getKey() + " was acknowledged, and is missing")
        .findFirst();
  }
}

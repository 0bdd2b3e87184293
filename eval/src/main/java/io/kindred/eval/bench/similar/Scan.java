package io.kindred.eval.bench.similar;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.tokens.TokenEncoder;
import io.kindred.embedders.tokens.TokenOverlap;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.Hit;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphRecord;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The scores that {@code similar --all} gives, for many queries at once. */
final class Scan {
  static final double TOLERANCE = 2e-6;

  private Scan() {}

  /**
   * By query and graph. Each graph is tokenised once for all queries, which is many times quicker
   * than a search for each; the first query's best hits are checked against the collection's.
   */
  static float[][] scores(
      KindredCollection collection, Path encoderFile, List<GraphRecord> graphs, List<String> ids) {
    TokenEncoder encoder = (TokenEncoder) EncoderStore.read(encoderFile);
    Map<String, Integer> numbers = new HashMap<>();
    graphs.forEach(record -> numbers.put(record.id(), numbers.size()));
    List<Graph> queries =
        ids.stream().map(id -> graphs.get(requireNonNull(numbers.get(id))).graph()).toList();
    List<TokenOverlap> overlaps = queries.stream().map(encoder::overlapWith).toList();
    List<SortedCoordinates> codes =
        queries.stream().map(query -> encoder.encode(query).coordinates()).toList();
    float[][] scores = new float[queries.size()][graphs.size()];
    for (int doc = 0; doc < graphs.size(); doc++) {
      TokenOverlap tokens = encoder.overlapWith(graphs.get(doc).graph());
      SortedCoordinates code = encoder.encode(graphs.get(doc).graph()).coordinates();
      for (int i = 0; i < scores.length; i++) {
        double distance = encoder.levelSize() * codes.get(i).distanceTo(code, CoordinateCost.EQUAL);
        scores[i][doc] = (float) encoder.score(overlaps.get(i).with(tokens), distance);
      }
    }
    for (Hit hit : collection.search(SearchRequest.of(Query.id(ids.get(0))).build()).hits()) {
      double scanned = scores[0][requireNonNull(numbers.get(hit.id()))];
      if (Math.abs(hit.score().orElseThrow() - scanned) > TOLERANCE) {
        throw new IllegalStateException("the scan gives " + scanned + " for " + hit);
      }
    }
    return scores;
  }
}

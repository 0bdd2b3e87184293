package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.retrieval.NodeEncoder;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.TransportDistance;
import java.util.List;

/** A data set's classes under one encoder. */
record EmbeddedCorpus(Dataset data, NodeEncoder encoder, List<Embedded> graphs) {
  /** What re-ranks. */
  interface Distance {
    double between(Embedded query, Embedded graph);
  }

  static EmbeddedCorpus of(Dataset data, NodeEncoder encoder) {
    return new EmbeddedCorpus(
        data, encoder, data.distinct().stream().map(graph -> Embedded.of(graph, encoder)).toList());
  }

  Encoder.Ranking ranking() {
    return encoder.taskRanking().orElseThrow();
  }

  /** Kindred's distance, in levels. */
  Distance sorted() {
    CoordinateCost cost = ranking().cost();
    return (query, graph) -> query.coordinates().distanceTo(graph.coordinates(), cost);
  }

  /** The paper's distance: that of the best matching of the nodes. */
  Distance aligned() {
    TransportDistance distance = new TransportDistance(ranking().cost());
    return (query, graph) -> distance.exact(query.nodes(), graph.nodes());
  }

  /** The codes of an encoder that was trained with the paper's hashing. */
  HashTables.Coder paperCodes() {
    return codes((CoordinateHasher) ranking().hasher());
  }

  static HashTables.Coder codes(CoordinateHasher hasher) {
    return (graph, side) -> hasher.codes(graph.coordinates(), side);
  }
}

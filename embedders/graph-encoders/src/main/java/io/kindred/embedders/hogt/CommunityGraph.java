package io.kindred.embedders.hogt;

import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.NodePositions;
import io.kindred.storage.graph.Hypergraphs;
import java.util.List;
import java.util.function.Function;

/** A graph with its communities, which the learned sampler replaces as its weights change. */
final class CommunityGraph {
  final GraphInput graph;
  final Adjacency neighbours;
  final float[] positions;

  /** Whether its communities are its own hyperedges. */
  final boolean isHypergraph;

  volatile List<Community> communities;

  CommunityGraph(
      GraphInput graph, NodePositions encoding, Function<Adjacency, List<Community>> sampler) {
    this.graph = graph;
    neighbours = Adjacency.of(graph.graph());
    positions = encoding.encode(neighbours);
    List<Community> hyperedges = Sampler.hyperedges(graph.graph(), neighbours);
    isHypergraph = !hyperedges.isEmpty();
    communities = isHypergraph ? hyperedges : sampler.apply(neighbours);
  }

  boolean isHyperedge(int node) {
    return isHypergraph && Hypergraphs.isHyperedge(graph.graph(), node);
  }
}

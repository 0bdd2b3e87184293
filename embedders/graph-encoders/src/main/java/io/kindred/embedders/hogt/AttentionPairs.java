package io.kindred.embedders.hogt;

import io.kindred.embedders.graph.PairCollector;
import java.util.Arrays;
import java.util.List;

/** Who attends to whom in a batch, whose nodes and communities are each numbered through. */
final class AttentionPairs {
  /** How many communities each graph has. */
  final int[] counts;

  final int communityCount;

  /** Communities and their members. */
  final PairCollector memberships = new PairCollector();

  /** Communities and the nodes that the learned sampler founded them on. */
  final PairCollector founders = new PairCollector();

  /** Communities and the nodes that stand for them as hyperedges. */
  final PairCollector hubs = new PairCollector();

  /** Nodes and their keys, which are rows of the communities followed by the nodes. */
  final PairCollector nodeKeys = new PairCollector();

  AttentionPairs(List<CommunityGraph> graphs, List<List<Community>> communities, boolean local) {
    counts = communities.stream().mapToInt(List::size).toArray();
    communityCount = Arrays.stream(counts).sum();
    int firstNode = 0;
    int next = 0;
    for (int i = 0; i < graphs.size(); i++) {
      CommunityGraph society = graphs.get(i);
      for (Community community : communities.get(i)) {
        for (int member : community.members()) {
          memberships.add(next, firstNode + member);
          nodeKeys.add(firstNode + member, next);
        }
        if (community.founder() >= 0) {
          (society.isHypergraph ? hubs : founders).add(next, firstNode + community.founder());
        }
        next++;
      }
      addNodeKeys(society, firstNode, local);
      firstNode += society.graph.nodeCount();
    }
  }

  /** A node always sees itself, as it may lie in no community. */
  private void addNodeKeys(CommunityGraph society, int firstNode, boolean local) {
    int firstKey = communityCount + firstNode;
    for (int node = 0; node < society.graph.nodeCount(); node++) {
      nodeKeys.add(firstNode + node, firstKey + node);
      for (int other : local ? society.neighbours.neighbours(node) : new int[0]) {
        if (!society.isHyperedge(other)) {
          nodeKeys.add(firstNode + node, firstKey + other);
        }
      }
    }
  }
}

package io.kindred.embedders.mixer;

import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.partition.Partitioner;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.position.NodePositions;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.SplitMix64;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Cuts graphs into patches (section 3.2), and into other ones for training (section 3.6). */
final class PatchExtractor {
  /** With a canonical order, this makes the partition a function of the graph. */
  private static final long SEED = 1;

  /**
   * A graph with its patches.
   *
   * @param positions its nodes' encoding
   * @param settled the patches outside training
   * @param drawn the patches that training has drawn so far, by their seeds
   */
  record Cut(
      GraphInput graph,
      Adjacency neighbours,
      float[] positions,
      Patches settled,
      Map<Integer, Patches> drawn) {}

  private final int count;
  private final Partitioner partitioner;
  private final int hops;
  private final int diffusion;
  private final double edgeDrop;
  private final int partitions;

  PatchExtractor(Options options) {
    count = options.get(GraphMlpMixer.PATCHES);
    partitioner = options.get(GraphMlpMixer.PARTITION);
    hops = options.get(GraphMlpMixer.HOPS);
    diffusion = options.get(GraphMlpMixer.DIFFUSION);
    edgeDrop = options.get(GraphMlpMixer.EDGE_DROP);
    partitions = options.get(GraphMlpMixer.PARTITIONS);
  }

  Cut cut(GraphInput graph, NodePositions positions) {
    Adjacency neighbours = Adjacency.of(graph.graph());
    List<int[]> cores =
        partitioner.split(neighbours, count == 0 ? graph.nodeCount() : count, new Random(SEED));
    Patches settled = grow(graph, neighbours, cores);
    return new Cut(graph, neighbours, positions.encode(neighbours), settled, new HashMap<>());
  }

  /** The patches for one pass of the network. */
  Patches patches(Cut cut, Tape tape) {
    Random random = tape.random().orElse(null);
    if (random == null || count == 0) {
      return cut.settled;
    }
    if (cut.graph.nodeCount() <= count) {
      // Every partition is the same one, and in fixed slots the token mixer learns it by heart.
      List<int[]> members = new ArrayList<>(cut.settled.members());
      Collections.shuffle(members, random);
      return Patches.of(cut.graph, members, diffusion);
    }
    if (edgeDrop == 0) {
      return cut.settled;
    }
    return partitions == 0
        ? augment(cut, random)
        : cut.drawn.computeIfAbsent(
            random.nextInt(partitions), seed -> augment(cut, new Random(SplitMix64.mix(seed))));
  }

  /** Only the partitioner misses the dropped edges; the patches keep them all. */
  private Patches augment(Cut cut, Random random) {
    List<int[]> cores =
        partitioner.split(cut.neighbours.dropEdges(edgeDrop, random), count, random);
    return grow(cut.graph, cut.neighbours, cores);
  }

  private Patches grow(GraphInput graph, Adjacency neighbours, List<int[]> cores) {
    return Patches.of(
        graph, cores.stream().map(core -> neighbours.grow(core, hops)).toList(), diffusion);
  }
}

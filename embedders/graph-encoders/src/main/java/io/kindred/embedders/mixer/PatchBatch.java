package io.kindred.embedders.mixer;

import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.PairCollector;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.List;

/**
 * The patches of several graphs, numbered through. Only non-empty patches have rows: {@code A_D}
 * has zeros for the others, so nothing that they could hold would reach a token mixer.
 */
final class PatchBatch {
  /** How many patches each graph has. */
  final int[] counts;

  /** Between the copies of nodes. */
  final Neighbourhoods arcs;

  private final int nodes;
  private final int slots;
  private final int[] nodeOfCopy;
  private final int[] patchOfCopy;
  private final int[] graphOfPatch;
  private final int[] slotOfPatch;
  private final Tensor diffusion;

  /** Joins the graphs' patches, each graph's in at least this many slots. */
  PatchBatch(Tape tape, GraphBatch graphs, List<Patches> patches, int fewestSlots) {
    counts = patches.stream().mapToInt(Patches::count).toArray();
    nodes = graphs.nodeCount();
    slots = Math.max(fewestSlots, Arrays.stream(counts).max().orElse(0));
    PairCollector copies = new PairCollector();
    PairCollector places = new PairCollector();
    float[] diffusions = new float[counts.length * slots * slots];
    int firstNode = 0;
    int patch = 0;
    for (int graph = 0; graph < counts.length; graph++) {
      Patches own = patches.get(graph);
      for (int slot = 0; slot < own.count(); slot++, patch++) {
        for (int node : own.members().get(slot)) {
          copies.add(firstNode + node, patch);
        }
        int row = graph * slots + slot;
        places.add(graph, row);
        System.arraycopy(own.diffusion(), slot * own.count(), diffusions, row * slots, own.count());
      }
      firstNode += graphs.sizes()[graph];
    }
    nodeOfCopy = copies.firsts();
    patchOfCopy = copies.seconds();
    graphOfPatch = places.firsts();
    slotOfPatch = places.seconds();
    diffusion = tape.constant(diffusions, counts.length, slots, slots);
    arcs = join(patches.stream().map(Patches::arcs).toList());
  }

  private static Neighbourhoods join(List<Neighbourhoods> parts) {
    PairCollector ends = new PairCollector();
    int first = 0;
    for (Neighbourhoods part : parts) {
      for (int arc = 0; arc < part.labels().length; arc++) {
        ends.add(first + part.sources()[arc], first + part.targets()[arc]);
      }
      first += part.nodes();
    }
    int[] labels = parts.stream().flatMapToInt(part -> Arrays.stream(part.labels())).toArray();
    return new Neighbourhoods(ends.firsts(), ends.seconds(), labels, first);
  }

  /** From nodes to their copies. */
  Tensor copy(Tensor nodeStates) {
    return nodeStates.gather(nodeOfCopy);
  }

  /** From copies to each node's mean of them. */
  Tensor merge(Tensor copies) {
    return copies.segmentMean(nodeOfCopy, nodes);
  }

  /** From copies to each patch's mean of them. */
  Tensor pool(Tensor copies) {
    return copies.segmentMean(patchOfCopy, graphOfPatch.length);
  }

  /** From arcs to each patch's mean of them. */
  Tensor poolArcs(Tensor arcStates) {
    int[] owners = Arrays.stream(arcs.targets()).map(copy -> patchOfCopy[copy]).toArray();
    return arcStates.segmentMean(owners, graphOfPatch.length);
  }

  /** From patches to each node's mean of those that it lies in. */
  Tensor spread(Tensor tokens) {
    return merge(tokens.gather(patchOfCopy));
  }

  /** From patches to each graph's mean of them: equation 7. */
  Tensor readOut(Tensor tokens) {
    return tokens.segmentMean(graphOfPatch, counts.length);
  }

  /** {@code A_D X}, as {@code [graphs, slots, width]} with zeros in the empty slots. */
  Tensor diffuse(Tensor tokens) {
    return diffusion.matmul(tokens.padSets(counts, slots));
  }

  /** From {@code [graphs, slots, width]} to the rows of the non-empty patches. */
  Tensor occupied(Tensor padded) {
    return padded.reshape(counts.length * slots, -1).gather(slotOfPatch);
  }
}

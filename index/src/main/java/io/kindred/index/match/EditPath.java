package io.kindred.index.match;

import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.EditDistance;
import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import java.util.Arrays;
import java.util.List;

/**
 * The edit distance of two graphs as far as it is known.
 *
 * @param distance the cost of the edits; the least possible if it equals the lower bound
 */
public record EditPath(
    double lowerBound, double distance, List<Integer> mapping, List<String> names, List<Edit> edits)
    implements EditDistance {
  public static EditPath between(Graph from, Graph to, EditCosts costs, Deadline deadline) {
    CostUnits units = new CostUnits(costs);
    if (!EditSearch.canSearch(from.nodeCount(), to.nodeCount(), units)) {
      throw new KindredException(
          "graphs of %,d and %,d nodes are too large for edit distance"
              .formatted(from.nodeCount(), to.nodeCount()));
    }
    EditSearch search = new EditSearch(from, units).load(GraphCodec.encode(to), 0);
    Effort effort = new Effort(deadline);
    search.estimate(effort);
    search.within(0, CostUnits.UNLIMITED, effort);
    if (search.upper() == CostUnits.UNLIMITED) {
      throw new KindredException("no edit path was found in time; allow a longer timeout");
    }
    int[] mapping = search.mapping();
    List<Integer> images = Arrays.stream(mapping).boxed().toList();
    return new EditPath(
        units.toDistance(Math.min(search.lower(), search.upper())),
        units.toDistance(search.upper()),
        images,
        EditScript.names(to.nodeNames(), images),
        EditScript.of(from, to, mapping, costs));
  }

  @Override
  public boolean isExact() {
    return lowerBound == distance;
  }
}

package io.kindred.index.search;

import io.kindred.index.match.CostUnits;
import io.kindred.index.screen.MultisetTerms;
import io.kindred.index.screen.Profile;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.index.store.SizeRuns;
import io.kindred.index.store.TermReader;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/**
 * Lower bounds on the edit distance from a query to each graph of a segment, from the index alone:
 * first by size, then by the node labels, edge labels and branches that the two share.
 */
final class EditBounds {
  /** Hears of a doc whose bound is within the limit. */
  interface Listener {
    void admit(int doc, long bound);
  }

  private final Segment segment;
  private final CostUnits units;
  private final Graph query;
  private final MultisetTerms terms;

  /** The docs of the other direction, whose edges merge or are ignored when they are compared. */
  private final RoaringBitmap otherDirection = new RoaringBitmap();

  /** The docs whose terms of edges are not to be trusted: those, and any with an old spelling. */
  private final RoaringBitmap otherEdges = new RoaringBitmap();

  EditBounds(Segment segment, Graph query, CostUnits units) throws IOException {
    this.segment = segment;
    this.units = units;
    this.query = query;
    terms = MultisetTerms.of(new PackedGraph().load(GraphCodec.encode(query), 0));
    for (Profile profile : segment.profiles()) {
      if (profile.directed() != query.isDirected()) {
        TermReader profiles = segment.terms(Fields.PROFILE);
        for (int block = 0; block <= (segment.maxDoc() - 1) / TermReader.BLOCK_DOCS; block++) {
          otherDirection.or(profiles.docs(profile.term(), block));
        }
      }
    }
    otherEdges.or(otherDirection);
    for (int block = 0; block <= (segment.maxDoc() - 1) / TermReader.BLOCK_DOCS; block++) {
      otherEdges.or(segment.oldSpellings().docs(block));
    }
  }

  /**
   * Reports the docs whose bound lies above {@code done} and within {@code limit}.
   *
   * @return no other doc has a lower bound than this; {@link CostUnits#UNLIMITED} if none is left
   */
  long scan(long done, long limit, Listener listener) throws IOException {
    SizeRuns sizes = segment.sizes();
    long next = CostUnits.UNLIMITED;
    List<Integer> runs = new ArrayList<>();
    for (int run = 0; run < sizes.count(); run++) {
      long bound = sizeBound(sizes.size(run));
      if (bound <= limit) {
        runs.add(run);
      } else {
        next = Math.min(next, bound);
      }
    }
    if (runs.isEmpty()) {
      return next;
    }
    int from = sizes.start(runs.get(0));
    int to = sizes.start(runs.get(runs.size() - 1) + 1);
    TermReader reader = segment.terms(Fields.MULTISETS);
    TermTally nodeTally = TermTally.of(reader, terms.nodes(), from, to);
    TermTally edgeTally = TermTally.of(reader, terms.edges(), from, to);
    TermTally branchTally = TermTally.of(reader, terms.branches(), from, to);
    boolean mixed = !otherEdges.isEmpty();
    for (int run : runs) {
      int nodes = Fields.nodes(sizes.size(run));
      int edges = Fields.edges(sizes.size(run));
      for (int doc = sizes.start(run), end = sizes.start(run + 1); doc < end; doc++) {
        int sharedNodes = Math.min(nodeTally.count(doc), nodes);
        long bound = units.nodeBound(query.nodeCount(), nodes, sharedNodes);
        if (bound <= limit && !(mixed && otherEdges.contains(doc))) {
          long edgeShare = units.edgeBound(query.edgeCount(), edges, edgeTally.count(doc));
          if (bound + edgeShare <= limit) {
            int changed = sharedNodes - branchTally.count(doc);
            edgeShare = Math.max(edgeShare, changed * units.cheapestBranchChange());
          }
          bound = CostUnits.roundUp(bound + edgeShare);
        }
        if (bound > limit) {
          next = Math.min(next, bound);
        } else if (bound > done) {
          listener.admit(doc, bound);
        }
      }
    }
    return next;
  }

  private long sizeBound(long size) {
    long bound = units.nodeBound(query.nodeCount(), Fields.nodes(size), Integer.MAX_VALUE);
    return otherDirection.isEmpty()
        ? bound + units.edgeBound(query.edgeCount(), Fields.edges(size), Integer.MAX_VALUE)
        : bound;
  }
}

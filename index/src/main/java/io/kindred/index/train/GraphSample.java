package io.kindred.index.train;

import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;

/** A seeded random sample of graphs to train on, in bounded memory. */
public final class GraphSample {
  private static final int MOST_GRAPHS = 10_000;
  private static final long MOST_ELEMENTS = Math.min(2_000_000, Limits.GRAPH_ELEMENTS);

  /** Graphs are offered by a sweep, which can be repeated and gives the same graphs each time. */
  public interface Sweep {
    /** Offers each graph unread; reading one may throw {@link InputException}. */
    void offer(Consumer<Supplier<Graph>> graphs) throws IOException;
  }

  private final List<Graph> graphs = new ArrayList<>();
  private final Random random;
  private long elements;
  private long left;
  private int wanted;

  private GraphSample(long population, long seed) {
    random = new Random(seed);
    left = population;
    wanted = MOST_GRAPHS;
  }

  /** The number of graphs that a sweep offers, readable or not. */
  public static long count(Sweep sweep) throws IOException {
    long[] count = {0};
    sweep.offer(graph -> count[0]++);
    return count[0];
  }

  /** Draws from a sweep of {@code population} graphs, passing over those that cannot be read. */
  public static List<Graph> draw(Sweep sweep, long population, long seed) throws IOException {
    GraphSample sample = new GraphSample(population, seed);
    sweep.offer(sample::consider);
    return sample.graphs;
  }

  /** Selection sampling: each graph is taken with the share that is still wanted. */
  private void consider(Supplier<Graph> unread) {
    if (random.nextDouble() * left-- >= wanted) {
      return;
    }
    wanted--;
    try {
      Graph graph = unread.get();
      graphs.add(graph);
      elements += size(graph);
    } catch (InputException reportedBySweep) {
      return;
    }
    while (elements > MOST_ELEMENTS && graphs.size() > 1) {
      elements -= size(graphs.remove(toDrop()));
    }
  }

  /** One very large graph must not push out thousands of others. */
  private int toDrop() {
    for (int i = 0; i < graphs.size(); i++) {
      if (size(graphs.get(i)) > MOST_ELEMENTS / 8) {
        return i;
      }
    }
    return random.nextInt(graphs.size());
  }

  private static long size(Graph graph) {
    return (long) graph.nodeCount() + graph.edgeCount();
  }

  /** A sweep over graph files, which goes on past the faults that it reports. */
  public static Sweep of(List<Input> inputs, ReadOptions options, Consumer<InputException> faults) {
    return graphs -> {
      for (Input input : inputs) {
        try {
          GraphFiles.read(input.source(), options, r -> graphs.accept(() -> parse(r, faults)));
        } catch (InputException fault) {
          faults.accept(fault);
        }
      }
    };
  }

  private static Graph parse(PendingRecord record, Consumer<InputException> faults) {
    try {
      return record.parse().graph();
    } catch (InputException fault) {
      faults.accept(fault);
      throw fault;
    }
  }

  /** A sweep over a collection. */
  public static Sweep of(Snapshot snapshot) {
    return graphs -> {
      for (Segment segment : snapshot.segments()) {
        ItemReader items = segment.items();
        for (int doc : segment.liveDocs()) {
          BytesRef payload = items.payload(doc);
          graphs.accept(() -> GraphCodec.decode(payload.bytes, payload.offset));
        }
      }
    };
  }
}

package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.hashing.Vectors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.hnsw.DefaultFlatVectorScorer;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.search.TopKnnCollector;
import org.apache.lucene.util.hnsw.HnswGraphBuilder;
import org.apache.lucene.util.hnsw.HnswGraphSearcher;
import org.apache.lucene.util.hnsw.OnHeapHnswGraph;
import org.apache.lucene.util.hnsw.RandomAccessVectorValues;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.apache.lucene.util.hnsw.RandomVectorScorerSupplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * The baselines that index every node: each node of a query fetches its nearest vectors, and their
 * graphs are retrieved. The dial is the vectors a node. Equal vectors are stored once, since copies
 * would crowd out the neighbours.
 */
final class NodeIndex {
  private static final List<Integer> NEIGHBOURS = List.of(1, 3, 10, 30, 100, 300);
  private static final VectorSimilarityFunction L2 = VectorSimilarityFunction.EUCLIDEAN;

  /** The paper's degree and effort at building. */
  private static final int DEGREE = 16;

  private static final int BEAM = 32;

  /** How nodes are compared. */
  enum Metric {
    L2,
    COSINE
  }

  private interface Search {
    int[] nearest(float[] vector, int count) throws IOException;
  }

  private final Metric metric;
  private final List<float[]> vectors = new ArrayList<>();
  private final List<RoaringBitmap> owners;

  NodeIndex(List<Embedded> corpus, Metric metric) {
    this.metric = metric;
    Map<FloatBuffer, RoaringBitmap> byVector = new LinkedHashMap<>();
    for (int number = 0; number < corpus.size(); number++) {
      for (float[] vector : vectorsOf(corpus.get(number))) {
        byVector.computeIfAbsent(FloatBuffer.wrap(vector), v -> new RoaringBitmap()).add(number);
      }
    }
    byVector.keySet().forEach(vector -> vectors.add(vector.array()));
    owners = List.copyOf(byVector.values());
  }

  private List<float[]> vectorsOf(Embedded graph) {
    List<float[]> nodes = IntStream.range(0, graph.nodes().size()).mapToObj(graph::node).toList();
    if (metric == Metric.COSINE) {
      nodes.forEach(Vectors::normalise);
    }
    return nodes;
  }

  /** An inverted file, by the number of lists that a node probes. */
  IntFunction<Retriever> invertedFile(Random random) {
    InvertedFile lists = new InvertedFile(vectors, random);
    return probes -> retriever((vector, count) -> lists.probe(vector, probes).nearest(count));
  }

  /** Lucene's HNSW. */
  Retriever proximityGraph(long seed) throws IOException {
    RandomAccessVectorValues values =
        RandomAccessVectorValues.fromFloats(vectors, vectors.get(0).length);
    DefaultFlatVectorScorer scorers = DefaultFlatVectorScorer.INSTANCE;
    RandomVectorScorerSupplier pairs = scorers.getRandomVectorScorerSupplier(L2, values);
    OnHeapHnswGraph graph =
        HnswGraphBuilder.create(pairs, DEGREE, BEAM, seed).build(vectors.size());
    return retriever(
        (vector, count) -> {
          RandomVectorScorer scorer = scorers.getRandomVectorScorer(L2, values, vector);
          KnnCollector found = new TopKnnCollector(Math.max(count, BEAM), Integer.MAX_VALUE);
          HnswGraphSearcher.search(scorer, found, graph, null);
          return Arrays.stream(found.topDocs().scoreDocs)
              .limit(count)
              .mapToInt(hit -> hit.doc)
              .toArray();
        });
  }

  private Retriever retriever(Search search) {
    return new Retriever.Dialled(
        NEIGHBOURS,
        (query, count) -> {
          BitSet classes = new BitSet();
          try {
            for (float[] vector : vectorsOf(query)) {
              for (int near : search.nearest(vector, count)) {
                owners.get(near).forEach((int owner) -> classes.set(owner));
              }
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return classes;
        });
  }
}

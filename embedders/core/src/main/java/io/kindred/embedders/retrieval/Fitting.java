package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.train.Relevance;
import io.kindred.embedders.train.Split;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.StoredHasher;
import io.kindred.hashing.SymmetricHasher;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Fits levels and hash functions to what a trained network makes of the sample. */
record Fitting(
    NodeEmbedder network, PreparedGraphs prepared, Relevance relevance, Progress progress) {
  private static final String STAGE = "fitting hash functions";
  private static final int PARTS = 3;
  private static final int GRAPHS_AT_ONCE = 500;

  RetrievalEncoder.Fitted fit(TrainingSample sample, RetrievalOptions options, Random random) {
    progress.update(STAGE, 0, PARTS);
    List<Graph> corpus = sample.typical();
    List<GraphModel.Prepared> first =
        corpus.stream()
            .flatMap(graph -> prepared.attempt(graph).stream())
            .limit(GRAPHS_AT_ONCE)
            .toList();
    Quantiser quantiser = network.quantiserFor(network.embedEach(prepared.requireSome(first)));
    List<Graph> queries =
        corpus.stream()
            .limit(TaskHashing.EXAMPLES)
            .map(source -> TrainingQueries.from(source, relevance, random))
            .toList();
    TaskHashing hashing =
        new TaskHashing(embed(queries, quantiser), embed(corpus, quantiser), relevance, random);
    progress.update(STAGE, 1, PARTS);
    StoredHasher similarity =
        SymmetricHasher.fit(hashing.corpus().coordinates(), random.nextLong());
    progress.update(STAGE, 2, PARTS);
    StoredHasher task = hashing.fit(options);
    progress.update(STAGE, PARTS, PARTS);
    return new RetrievalEncoder.Fitted(quantiser, similarity, task);
  }

  private TaskHashing.Embedded embed(List<Graph> graphs, Quantiser quantiser) {
    List<Graph> taken = new ArrayList<>();
    List<SortedCoordinates> coordinates = new ArrayList<>();
    // All at once would crowd the heap.
    for (List<Graph> some : Split.batches(graphs, GRAPHS_AT_ONCE)) {
      List<GraphModel.Prepared> inputs = new ArrayList<>();
      for (Graph graph : some) {
        prepared
            .attempt(graph)
            .ifPresent(
                input -> {
                  taken.add(graph);
                  inputs.add(input);
                });
      }
      network.embedEach(inputs).forEach(set -> coordinates.add(quantiser.sort(set)));
    }
    return new TaskHashing.Embedded(prepared.requireSome(taken), coordinates);
  }
}

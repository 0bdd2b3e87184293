package io.kindred.eval.experiment.graphhash;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The recall of {@code similar} against the exhaustive scan. It needs a heap of 2 GB. */
public final class RecallExperiment implements Experiment {
  private static final int TRAINING_SAMPLE = 10_000;
  private static final int MILLION = 1_000_000;

  @Override
  public String name() {
    return "graphhash-recall";
  }

  @Override
  public String description() {
    return "recall@10 of similarity search from the hash buckets, up to a million graphs";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    Random random = new Random(settings.seed());
    String file = settings.quick() ? "graphs/tu/AIDS" : "graphs/molecules/hiv.smi.gz";
    List<Graph> graphs = GraphSamples.shuffled(settings.dataSet(file), random);
    List<Graph> unseen = graphs.subList(0, settings.quick() ? 50 : 300);
    List<Graph> molecules = graphs.subList(unseen.size(), graphs.size());
    TrainingSettings training =
        TrainingSettings.seeded(settings.seed()).withProgress(settings.progress());
    Encoder<Graph> encoder =
        new GatedEncoderType()
            .train(
                molecules.subList(0, Math.min(TRAINING_SAMPLE, molecules.size())),
                ExactRelevance.containment(),
                settings.quick() ? training.withSteps(0) : training);
    List<SortedCoordinates> queries = HashedCorpus.encode(encoder, unseen);
    List<SortedCoordinates> corpus = new ArrayList<>(HashedCorpus.encode(encoder, molecules));
    ResultTable table =
        new ResultTable(
            "Recall@10 of similar, by the share of the corpus re-ranked",
            "corpus",
            "graphs",
            "0.3%",
            "1%",
            "2%",
            "postings");
    measure("molecules", new HashedCorpus(corpus, encoder.similarity()), queries, table);
    int size = settings.quick() ? 2 * corpus.size() : MILLION;
    while (corpus.size() < size) {
      int count = Math.min(TRAINING_SAMPLE, size - corpus.size());
      GraphSamples.Nodes nodes = new GraphSamples.Nodes(10, 40);
      corpus.addAll(
          HashedCorpus.encode(encoder, GraphSamples.pieces(molecules, count, nodes, random)));
      settings.progress().update("embedding pieces", corpus.size(), size);
    }
    List<SortedCoordinates> fewer = queries.subList(0, queries.size() / 2);
    measure("with pieces", new HashedCorpus(corpus, encoder.similarity()), fewer, table);
    return List.of(table);
  }

  private static void measure(
      String name, HashedCorpus corpus, List<SortedCoordinates> queries, ResultTable table) {
    NeighbourRecall found = NeighbourRecall.measure(corpus, queries, 0.003, 0.01, 0.02);
    double[] recall = found.recall();
    table.add(name, corpus.size(), recall[0], recall[1], recall[2], found.postings());
  }
}

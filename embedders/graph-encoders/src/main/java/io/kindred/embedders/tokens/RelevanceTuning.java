package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Relevance;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Goes on from {@link TokenTraining} with a user's judgements: a query must pick out its relevant
 * graph from among the batch. Held-out queries choose the state that is kept, and how much the
 * embeddings count beside the overlap of the tokens.
 */
final class RelevanceTuning {
  private static final int USUAL_STEPS = 200;
  private static final int BATCH = 128;
  private static final double RATE_SHARE = 0.5;
  private static final double[] LEARNED_SHARES = {0.07, 0.2, 0.4, 0.7, 1};

  /** Bounds on the cost of a validation. */
  private static final int MOST_QUERIES = 50;

  private static final int MOST_TARGETS = 2000;

  private final TokenTraining training;
  private final Relevance relevance;
  private final List<Graph> sample;
  private final List<Graph> queries;
  private final List<Graph> targets;
  private final List<double[]> overlaps = new ArrayList<>();
  private final IdentityHashMap<Graph, TokenizedGraph> tokenized = new IdentityHashMap<>();

  RelevanceTuning(List<Graph> sample, Relevance relevance, TrainingSettings settings) {
    this.sample = sample;
    this.relevance = relevance;
    training = new TokenTraining(sample, settings);
    queries = relevance.heldOutQueries().stream().limit(MOST_QUERIES).toList();
    List<Graph> shuffled = new ArrayList<>(sample);
    Collections.shuffle(shuffled, new Random(settings.seed()));
    targets = shuffled.subList(0, Math.min(MOST_TARGETS, shuffled.size()));
  }

  EncoderFile run() {
    TrainingSettings settings = training.settings;
    Random random = new Random(settings.seed());
    List<Graph> answers =
        sample.stream()
            .filter(
                graph ->
                    relevance.queryFor(graph, random).filter(q -> answers(graph, q)).isPresent())
            .toList();
    int steps = answers.size() < 2 ? 0 : settings.steps().orElse(USUAL_STEPS);
    double share = training.option(TokenOptions.LEARNED_SHARE);
    if (steps > 0) {
      training.learnFromGraphs(OptionalInt.empty());
      List<PackedGraph> packed = targets.stream().map(Workspace::pack).toList();
      for (Graph query : queries) {
        TokenOverlap overlap = new TokenOverlap(training.vocabulary, Workspace.pack(query));
        overlaps.add(packed.stream().mapToDouble(overlap::with).toArray());
      }
      SupervisedLoop.Outcome outcome =
          new SupervisedLoop<>(
                  training.network.parameters(),
                  this::loss,
                  training.plan(steps, BATCH, RATE_SHARE))
              .run(answers, () -> 1 - bestShare().map());
      Choice choice = bestShare();
      training.record(outcome, Map.of("map", choice.map()));
      share = TokenOptions.LEARNED_SHARE.valueIn(settings, choice.learnedShare());
    }
    return training.file(Task.RELEVANCE, share).build();
  }

  private boolean answers(Graph graph, Graph query) {
    return relevance.distances(query, List.of(graph), 1)[0] < 1;
  }

  private Tensor embed(Tape tape, List<Graph> graphs) {
    return training.network.embed(tape, graphs.stream().map(this::tokenize).toList());
  }

  private TokenizedGraph tokenize(Graph graph) {
    return tokenized.computeIfAbsent(
        graph, given -> TokenizedGraph.whole(Workspace.pack(given), training.vocabulary));
  }

  /** The batch's other relevant graphs are masked, as they are no wrong answers. */
  private Tensor loss(Tape tape, List<Graph> batch) {
    Random random = tape.random().orElseThrow();
    List<Graph> asked =
        batch.stream().map(graph -> relevance.queryFor(graph, random).orElseThrow()).toList();
    int size = batch.size();
    float[] mask = new float[size * size];
    for (int row = 0; row < size; row++) {
      double[] distances = relevance.distances(asked.get(row), batch, 1);
      for (int column = 0; column < size; column++) {
        mask[row * size + column] = column != row && distances[column] < 1 ? -1e4f : 0;
      }
    }
    Tensor logits =
        embed(tape, asked)
            .matmulTransposed(embed(tape, batch))
            .mul((float) (1 / training.option(TokenOptions.TEMPERATURE)));
    return Losses.crossEntropy(
        logits.add(tape.constant(mask, size, size)), IntStream.range(0, size).toArray());
  }

  private record Choice(double learnedShare, double map) {}

  private Choice bestShare() {
    Device device = training.network.parameters().device();
    List<float[]> ofTargets = SupervisedLoop.outputs(device, targets, BATCH, this::embed);
    List<float[]> ofQueries = SupervisedLoop.outputs(device, queries, BATCH, this::embed);
    double span = TokenTraining.span(ofTargets, new Random(0));
    double[] precisions = new double[LEARNED_SHARES.length];
    for (int query = 0; query < queries.size(); query++) {
      float[] asked = ofQueries.get(query);
      double[] spans =
          ofTargets.stream()
              .mapToDouble(each -> TokenTraining.distance(asked, each) / span)
              .toArray();
      double[] truth = relevance.distances(queries.get(query), targets, 1);
      for (int i = 0; i < precisions.length; i++) {
        double[] scores = new double[spans.length];
        for (int target = 0; target < scores.length; target++) {
          scores[target] =
              TokenEncoder.score(overlaps.get(query)[target], spans[target], LEARNED_SHARES[i]);
        }
        precisions[i] += averagePrecision(scores, truth) / queries.size();
      }
    }
    return IntStream.range(0, precisions.length)
        .mapToObj(i -> new Choice(LEARNED_SHARES[i], precisions[i]))
        .max(Comparator.comparingDouble(Choice::map))
        .orElseThrow();
  }

  /** Ties count against the relevant graph. */
  private static double averagePrecision(double[] scores, double[] distances) {
    int[] relevant = IntStream.range(0, scores.length).filter(i -> distances[i] < 1).toArray();
    double sum = 0;
    for (int hit : relevant) {
      int ahead = 0;
      int relevantAhead = 0;
      for (int other = 0; other < scores.length; other++) {
        if (scores[other] >= scores[hit]) {
          ahead++;
          relevantAhead += distances[other] < 1 ? 1 : 0;
        }
      }
      sum += (double) relevantAhead / ahead;
    }
    return relevant.length == 0 ? 0 : sum / relevant.length;
  }
}

package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.CodeFitting;
import io.kindred.embedders.train.Control;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.hashing.SymmetricHasher;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;

/**
 * Trains a {@link TokenNetwork} without labels. Two random shares of a graph's nodes are two views
 * of it, and each must pick out the other from among the batch. Tokens that go together thus get
 * like vectors. It runs on one thread.
 */
final class TokenTraining {
  private static final int FEWEST_GRAPHS = 8;
  private static final int USUAL_STEPS = 200;
  private static final int MOST_EPOCHS = 20;
  private static final double HELD_OUT_SHARE = 0.03;
  private static final int PAIRS_FOR_SPAN = 2000;

  /** The embeddings spread over many axes, and neighbours may lie far apart. */
  private static final SymmetricHasher.Shape HASHING =
      new SymmetricHasher.Shape(192, 640, 160, 8, 10);

  /** Few graphs are scanned rather than looked up, and a write may be waiting for the encoder. */
  private static final int FEWEST_TO_HASH_FINELY = 500;

  final TrainingSettings settings;
  final TokenVocabulary vocabulary;
  final TokenNetwork network;
  private final Options options;
  private final List<Graph> sample;
  private final List<PackedGraph> graphs;
  private int steps;
  private Metadata outcome = Metadata.EMPTY;

  TokenTraining(List<Graph> sample, TrainingSettings settings) {
    this.sample = sample;
    this.settings = settings;
    options = Options.of("encoder " + TokenEncoderType.NAME, TokenOptions.ALL, settings);
    graphs = sample.stream().map(Workspace::pack).toList();
    settings.progress().update("counting tokens", 0, 0);
    vocabulary = TokenVocabulary.fit(graphs);
    Device device = Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS);
    network =
        new TokenNetwork(
            Parameters.seeded(device, settings.seed()),
            vocabulary,
            option(TokenOptions.WIDTH),
            settings.steps().orElse(1) == 0 ? 0 : option(TokenOptions.VECTORS));
  }

  <T> T option(EncoderOption<T> option) {
    return options.get(option);
  }

  void learnFromGraphs(OptionalInt asked) {
    if (graphs.size() < FEWEST_GRAPHS || asked.orElse(1) == 0) {
      return;
    }
    Random random = new Random(settings.seed());
    List<TokenizedGraph> tokenized =
        graphs.stream().map(graph -> TokenizedGraph.sampled(graph, vocabulary, random)).toList();
    int batch = option(TokenOptions.BATCH);
    int epoch = SupervisedLoop.Plan.stepsPerEpoch(graphs.size(), batch);
    SupervisedLoop.Plan plan =
        plan(asked.orElse(Math.min(USUAL_STEPS, MOST_EPOCHS * epoch)), batch, 1);
    double share = Math.max(HELD_OUT_SHARE, 2.0 / graphs.size());
    record(
        new SupervisedLoop<>(network.parameters(), this::viewLoss, plan)
            .run(Split.of(tokenized, share, settings.seed())),
        Map.of());
  }

  private Tensor viewLoss(Tape tape, List<TokenizedGraph> batch) {
    Random random = tape.random().orElseGet(() -> new Random(settings.seed()));
    double share = option(TokenOptions.VIEW);
    return TokenNetwork.contrastiveLoss(
        network.embed(tape, batch, share, random),
        network.embed(tape, batch, share, random),
        option(TokenOptions.TEMPERATURE));
  }

  /** A plan at a share of the highest rate. */
  SupervisedLoop.Plan plan(int count, int batch, double rateShare) {
    double rate = rateShare * option(TokenOptions.RATE);
    Schedule schedule = step -> rate * Math.min(1, 2.0 * (count - step) / count);
    return new SupervisedLoop.Plan(
        count,
        batch,
        Adam.Settings.of(schedule),
        settings.seed(),
        settings.progress(),
        new Control(settings.monitor(), 0, 0, 0));
  }

  void record(SupervisedLoop.Outcome run, Map<String, Double> scores) {
    steps += run.steps();
    outcome = run.describe(scores);
  }

  /** Stores the network as it now stands, and fits levels and hash functions to it. */
  EncoderFile.Builder file(Task task, double learnedShare) {
    settings.progress().update("fitting hash functions", 0, 0);
    EncoderFile.Builder file = EncoderFile.builder(TokenEncoderType.NAME, task);
    TokenTable table = network.toTable();
    table.write(file);
    List<float[]> embeddings = new ArrayList<>(graphs.stream().map(table::embed).toList());
    Random random = new Random(settings.seed());
    while (embeddings.size() < FEWEST_GRAPHS) {
      embeddings.add(randomEmbedding(table.width, random));
    }
    VectorCodes codes =
        CodeFitting.fit(
            embeddings,
            embeddings.size() < FEWEST_TO_HASH_FINELY ? SymmetricHasher.Shape.USUAL : HASHING,
            settings.seed());
    codes.write(file);
    TokenEncoder.write(file, span(embeddings, random), steps == 0 ? 0 : learnedShare);
    Provenance provenance = new Provenance();
    sample.forEach(provenance::add);
    String backend = network.parameters().device().label();
    return file.provenance(provenance.describe(settings, steps, backend).with(outcome));
  }

  private static float[] randomEmbedding(int width, Random random) {
    float[] embedding = new float[width];
    for (int d = 0; d < width; d++) {
      embedding[d] = (float) (random.nextGaussian() / Math.sqrt(width));
    }
    return embedding;
  }

  /** The mean distance of two embeddings, and at least 1. */
  static double span(List<float[]> embeddings, Random random) {
    double sum = 0;
    for (int pair = 0; pair < PAIRS_FOR_SPAN; pair++) {
      sum +=
          distance(
              embeddings.get(random.nextInt(embeddings.size())),
              embeddings.get(random.nextInt(embeddings.size())));
    }
    return Math.max(1, sum / PAIRS_FOR_SPAN);
  }

  static double distance(float[] left, float[] right) {
    double sum = 0;
    for (int d = 0; d < left.length; d++) {
      sum += Math.abs(left[d] - right[d]);
    }
    return sum;
  }
}

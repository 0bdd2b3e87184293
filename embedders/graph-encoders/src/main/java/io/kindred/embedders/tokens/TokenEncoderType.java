package io.kindred.embedders.tokens;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.train.Relevance;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.List;

/**
 * The {@code tokens} encoder. It always learns from the graphs alone first; judgements or labels
 * then go on from there.
 */
public final class TokenEncoderType implements GraphEncoderType {
  /** Its name in {@link Encoders}. */
  public static final String NAME = "tokens";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "Graphs: learned vectors of neighbourhoods, paths and words, and their overlap. Needs no"
        + " labels; the default for similar.";
  }

  @Override
  public List<EncoderOption<?>> settings() {
    return TokenOptions.ALL;
  }

  @Override
  public Encoder<Graph> read(EncoderFile file) {
    return new TokenEncoder(file);
  }

  /** Trains without labels. Zero steps, or very few graphs, give a seeded untrained encoder. */
  public Encoder<Graph> train(List<Graph> sample, TrainingSettings settings) {
    TokenTraining training = new TokenTraining(sample, settings);
    training.learnFromGraphs(settings.steps());
    return read(training.file(Task.SIMILAR, training.option(TokenOptions.LEARNED_SHARE)).build());
  }

  @Override
  public Encoder<Graph> train(List<Graph> sample, Relevance relevance, TrainingSettings settings) {
    if (relevance.task().kind() != Task.Kind.RELEVANCE) {
      throw new KindredException(
          "tokens learns the tasks similar, relevance and predict; for %s take gated"
              .formatted(relevance.task()));
    }
    return read(new RelevanceTuning(sample, relevance, settings).run());
  }

  /** Trains it with a head that predicts the labels, holding a seeded share of them out. */
  public Encoder<Graph> trainPredictor(List<Example> examples, TrainingSettings settings) {
    if (examples.stream()
        .anyMatch(each -> each.nodes().length > 0 || each.attributes().length > 0)) {
      throw new KindredException(
          "tokens takes neither labels nor features of nodes; take a network such as gin");
    }
    return read(new PredictionTuning(examples, settings).run());
  }
}

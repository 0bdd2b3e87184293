package io.kindred.embedders.tokens;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.train.Targets;
import java.util.List;
import java.util.stream.Stream;

/** What {@code --set} takes for {@code tokens}. */
final class TokenOptions {
  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 256, new TrainingSettings.Range(16, 1024), "of the embedding")
          .requiring(width -> width % TokenTable.LEVELS_PER_WORD == 0, "a multiple of 8");
  static final EncoderOption<Integer> VECTORS =
      EncoderOption.integer(
          "vectors",
          16_384,
          new TrainingSettings.Range(1, 32_768),
          "how many of the commonest tokens have a learned vector");
  static final EncoderOption<Integer> BATCH =
      EncoderOption.integer(
          "batch", 256, new TrainingSettings.Range(2, 4096), "the graphs of one step");
  static final EncoderOption<Double> RATE =
      EncoderOption.number("rate", 0.005, "the highest learning rate");
  static final EncoderOption<Double> VIEW =
      EncoderOption.share("view", 0.6, "the share of a graph's nodes in each of its two views")
          .requiring(share -> share > 0, "more than 0");
  static final EncoderOption<Double> TEMPERATURE =
      EncoderOption.number("temperature", 0.12, "of the contrastive loss")
          .requiring(temperature -> temperature > 0, "more than 0");
  static final EncoderOption<Double> LEARNED_SHARE =
      EncoderOption.number(
              "learned-share",
              0.07,
              "the embeddings' share of the score, beside the overlap of the tokens; with"
                  + " judgements it is chosen on held-out queries, and with labels it is 0.3")
          .requiring(share -> share <= 1, "at most 1");

  static final List<EncoderOption<?>> ALL =
      Stream.concat(
              Stream.of(WIDTH, VECTORS, BATCH, RATE, VIEW, TEMPERATURE, LEARNED_SHARE),
              Targets.SETTINGS.stream())
          .toList();

  private TokenOptions() {}
}

package io.kindred.embedders.wskan;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.Targets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A network with its heads: an invariant one for the labels, an equivariant one for the pruning
 * mask, or both, in which case their losses add up. Thread-safe while nothing trains it.
 */
public final class WsKanPredictor {
  private static final float DROPOUT = 0.1f;
  private static final int WARM_UP = 100;
  private static final double WEIGHT_DECAY = 0.01;

  /** What is learned. */
  public record Heads(Optional<Targets> labels, boolean mask) {}

  /** What it says about one KAN. The arrays of absent heads are empty. */
  public record Prediction(float[] embedding, float[] outputs, float[] keepLogits) {}

  private final Parameters parameters;
  private final WeightSpaceNetwork network;
  private final Heads heads;
  private final Optional<Mlp> labelHead;

  /** The network's parameters must lie in the same store. */
  public WsKanPredictor(Parameters parameters, WeightSpaceNetwork network, Heads heads) {
    this.parameters = parameters;
    this.network = network;
    this.heads = heads;
    int width = network.width();
    labelHead =
        heads.labels.map(
            targets ->
                new Mlp(
                    parameters.scope("head"),
                    x -> x.relu().dropout(DROPOUT),
                    width,
                    width,
                    targets.width()));
  }

  /** The paper's optimiser: AdamW on a linear schedule, after a warm-up of 100 steps at most. */
  public static Adam.Settings optimizer(double rate, int steps) {
    int warmUp = Math.max(1, Math.min(WARM_UP, steps / 4));
    return Adam.Settings.of(Schedule.linear(rate, steps).withWarmUp(warmUp))
        .withDecay(WEIGHT_DECAY);
  }

  /** Trains, and keeps the state with the least validation loss. */
  public SupervisedLoop.Outcome fit(Split<KanExample> split, SupervisedLoop.Plan plan) {
    return new SupervisedLoop<KanExample>(parameters, this::loss, plan).run(split);
  }

  private Tensor loss(Tape tape, List<KanExample> batch) {
    WeightSpaceNetwork.Output output =
        network.apply(tape, batch.stream().map(KanExample::graph).toList());
    Tensor loss = tape.zeros();
    if (labelHead.isPresent()) {
      Tensor outputs = labelHead.get().apply(output.embeddings());
      loss =
          loss.add(
              heads
                  .labels
                  .orElseThrow()
                  .loss(outputs, batch.stream().map(KanExample::labels).toList()));
    }
    if (heads.mask) {
      Tensor logits = output.keepLogits().get();
      float[] wanted = new float[logits.size()];
      int at = 0;
      for (KanExample sample : batch) {
        for (int e = 0; e < sample.graph().edges(); e++) {
          wanted[at++] = sample.keep().get(e) ? 1 : 0;
        }
      }
      loss = loss.add(Losses.binaryCrossEntropy(logits, tape.constant(wanted, wanted.length)));
    }
    return loss;
  }

  public Prediction predict(KanGraph graph) {
    try (Tape tape = Tape.inference(parameters.device())) {
      WeightSpaceNetwork.Output output = network.apply(tape, List.of(graph));
      return new Prediction(
          output.embeddings().toFloats(),
          labelHead.map(head -> head.apply(output.embeddings()).toFloats()).orElse(new float[0]),
          heads.mask ? output.keepLogits().get().toFloats() : new float[0]);
    }
  }

  /** The label head's {@link Targets#scores}; none without one. */
  public Map<String, Double> scores(List<KanExample> samples) {
    return heads
        .labels
        .map(
            targets ->
                targets.scores(
                    samples.stream().map(sample -> predict(sample.graph()).outputs()).toList(),
                    samples.stream().map(KanExample::labels).toList()))
        .orElse(Map.of());
  }

  /** The mask head's logits beside the oracle's choices. */
  public MaskScores maskScores(List<KanExample> samples) {
    List<float[]> logits = samples.stream().map(s -> predict(s.graph()).keepLogits()).toList();
    return new MaskScores(logits, samples.stream().map(KanExample::keep).toList());
  }
}

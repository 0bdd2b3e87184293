package io.kindred.eval.experiment.models.gradmetanet;

import io.kindred.embedders.gradmetanet.FactorScales;
import io.kindred.embedders.gradmetanet.GradMetaNet;
import io.kindred.embedders.gradmetanet.GradientModel;
import io.kindred.embedders.gradmetanet.GradientSet;
import io.kindred.embedders.gradmetanet.ParameterHead;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Standardiser;
import java.nio.FloatBuffer;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The learned baselines of appendix F.1, each for sets like those that it is declared with. */
final class FisherRivals {
  private static final int WIDTH = 32;

  private final Parameters parameters;
  private final List<GradientSet> training;
  private final GradientSet like;
  private final FactorScales scales;

  FisherRivals(Parameters parameters, List<GradientSet> training) {
    this.parameters = parameters;
    this.training = training;
    like = training.get(0);
    scales = FactorScales.fit(training);
  }

  /** Respects no symmetry. */
  GradientModel flatMlp() {
    Mlp mlp = new Mlp(parameters, like.values().length, WIDTH, WIDTH, like.layout().parameters());
    return (tape, sets) ->
        mlp.apply(scales.apply(tape, sets).reshape(sets.size(), -1)).unsqueeze(2);
  }

  /** DeepSets over the examples, each of which is one long vector. */
  GradientModel neuronAsymmetric() {
    int width = like.layout().neurons() * like.channels();
    Mlp each = new Mlp(parameters.scope("each"), width, WIDTH, WIDTH);
    Mlp all = new Mlp(parameters.scope("all"), WIDTH, WIDTH, like.layout().parameters());
    return (tape, sets) -> {
      Tensor examples =
          scales.apply(tape, sets).permute(0, 2, 1, 3).reshape(sets.size(), -1, width);
      return all.apply(each.apply(examples).relu().mean(1)).unsqueeze(2);
    };
  }

  /** GradMetaNet on one gradient, whose channels are all the examples' factors. */
  GradientModel batchAsymmetric() {
    int channels = like.rows() * like.channels();
    GradMetaNet body = new GradMetaNet(parameters, GradMetaNet.Size.plain(WIDTH), channels);
    ParameterHead head = new ParameterHead(parameters.scope("head"), body, like.layout(), 1);
    return (tape, sets) ->
        head.apply(like.layout(), scales.apply(tape, sets).reshape(sets.size(), -1, 1, channels));
  }

  /**
   * A weight-space model on whole gradients, standardised array by array.
   *
   * @param averaged whether it sees their mean, or each of them as a channel
   */
  GradientModel onWeights(
      ParameterMap.Factory factory, NeuralNetwork architecture, boolean averaged) {
    Function<GradientSet, List<float[]>> channels =
        set ->
            averaged
                ? List.of(set.meanGradient())
                : IntStream.range(0, set.rows()).mapToObj(set::gradient).toList();
    int[] arrays = architecture.arrayOfEachParameter();
    Standardiser.Sample sample = new Standardiser.Sample();
    training.stream()
        .flatMap(set -> channels.apply(set).stream())
        .forEach(
            gradient ->
                IntStream.range(0, arrays.length).forEach(i -> sample.add(arrays[i], gradient[i])));
    Standardiser standardiser = sample.fit();
    int count = averaged ? 1 : like.rows();
    ParameterMap model = factory.build(parameters, count, 1);
    return (tape, sets) -> {
      FloatBuffer features = FloatBuffer.allocate(sets.size() * arrays.length * count);
      for (GradientSet set : sets) {
        List<float[]> gradients = channels.apply(set);
        for (int i = 0; i < arrays.length; i++) {
          for (float[] gradient : gradients) {
            features.put(standardiser.apply(arrays[i], gradient[i]));
          }
        }
      }
      Tensor input = tape.constant(features.array(), sets.size() * arrays.length, count);
      return model
          .apply(Collections.nCopies(sets.size(), architecture), input)
          .reshape(sets.size(), -1, 1);
    };
  }
}

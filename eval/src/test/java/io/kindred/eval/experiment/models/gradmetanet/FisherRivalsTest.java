package io.kindred.eval.experiment.models.gradmetanet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gradmetanet.FisherEstimator;
import io.kindred.embedders.gradmetanet.GradientModel;
import io.kindred.embedders.gradmetanet.GradientSet;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.neuralgraph.RivalMaps;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FisherRivalsTest {
  private final NeuralNetwork network =
      NetworkBuilder.mlp(new Random(1), Activation.TANH, 1, 4, 3, 1);
  private final GradientSet set = GradientSet.ofOutput(network, new float[] {-1, 0.2f, 0.9f});
  private final FisherRivals rivals =
      new FisherRivals(Parameters.seeded(Device.SIMD, 1), List.of(set));

  private static float[] run(GradientModel model, GradientSet input) {
    return SupervisedLoop.outputs(Device.SIMD, List.of(input), 1, model::apply).get(0);
  }

  private static boolean alike(float[] first, float[] second) {
    return IntStream.range(0, first.length).allMatch(i -> Math.abs(first[i] - second[i]) < 1e-5);
  }

  private boolean ignoresTheOrderOfExamples(GradientModel model) {
    return alike(
        run(model, set), run(model, GradientSet.ofOutput(network, new float[] {0.9f, -1, 0.2f})));
  }

  private boolean followsTheOrderOfNeurons(GradientModel model) {
    UnaryOperator<NeuralNetwork> permute = each -> Symmetries.permute(each, new Random(2));
    return alike(
        permute.apply(network.withFlattened(run(model, set))).flattened(),
        run(model, GradientSet.ofOutput(permute.apply(network), new float[] {-1, 0.2f, 0.9f})));
  }

  @Test
  void theBatchAsymmetricModelFailsItsOwnHalf() {
    GradientModel model = rivals.batchAsymmetric();
    assertFalse(ignoresTheOrderOfExamples(model));
    assertTrue(followsTheOrderOfNeurons(model));
  }

  @Test
  void theNeuronAsymmetricModelFailsItsOwnHalf() {
    GradientModel model = rivals.neuronAsymmetric();
    assertTrue(ignoresTheOrderOfExamples(model));
    assertFalse(followsTheOrderOfNeurons(model));
  }

  @Test
  void aModelOfTheAveragedGradientCannotSeeItsSpread() {
    GradientModel model =
        rivals.onWeights(RivalMaps.nfn(network, 4), network, /* averaged= */ true);
    List<GradientSet> sets =
        Stream.of(1f, 2f)
            .map(
                g ->
                    GradientSet.of(
                        network,
                        new float[] {0.5f, 0.5f},
                        y -> y.mul(y.tape().constant(new float[] {g, -g}, 2, 1))))
            .toList();
    assertEquals(4 * sets.get(0).meanSquare()[0], sets.get(1).meanSquare()[0]);
    assertArrayEquals(run(model, sets.get(0)), run(model, sets.get(1)));
  }

  @Test
  void aCorrectionOfNothingIsTheDirectEstimate() {
    Parameters parameters = Parameters.seeded(Device.SIMD, 1);
    List<FisherEstimator.Example> one = List.of(new FisherEstimator.Example(set, set.meanSquare()));
    FisherEstimator estimator =
        FisherEstimator.trainCorrection(
            parameters,
            (tape, sets) -> tape.zeros(sets.size(), set.layout().parameters(), 1),
            new Split<>(one, one),
            TrainingDefaults.USUAL.plan(1, TrainingSettings.seeded(1).withSteps(0)));
    assertArrayEquals(set.meanSquare(), estimator.estimate(set), 1e-6f);
  }

  @Test
  void gradMetaNetBeatsTheAveragedGradientAndTheFlatMlp() throws IOException {
    Path unused = Path.of("unused");
    ResultTable table =
        FisherExperiment.compare(
            new Experiment.Settings(unused, unused, 1, true, Progress.NONE),
            new FisherExperiment.Sizes(180, 3, 8, 64, 12),
            name -> name.matches("GradMetaNet|flat MLP|DWS layers, averaged.*"));
    ToDoubleFunction<String> error = name -> table.number(name, table.columns().get(1));
    assertTrue(
        error.applyAsDouble("GradMetaNet") < error.applyAsDouble("flat MLP"), table.toMarkdown());
    assertTrue(
        error.applyAsDouble("GradMetaNet") < error.applyAsDouble("DWS layers, averaged gradient"),
        table.toMarkdown());
  }
}

package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.zoo.Descent;
import io.kindred.embedders.zoo.Images;
import io.kindred.embedders.zoo.TorchLayout;
import io.kindred.embedders.zoo.ZooMember;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Metadata;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * The class of the image that a small sine network draws. Each network starts from its own seed.
 */
public final class InrExperiment implements Experiment {
  private static final int SIDE = 10;
  private static final int HIDDEN = 16;
  private static final float FREQUENCY = 5;
  private static final double RATE = 0.01;
  private static final int STEPS = 100;
  private static final String LAYER = "1.weight";

  @Override
  public String name() {
    return "mvprobe-inr";
  }

  @Override
  public String description() {
    return "MVProbe's variant for small networks: the class of the image that one encodes";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    Images images = ExperimentImages.load(settings, SIDE).images();
    int count = settings.quick() ? 20 : 1000;
    Study study =
        Study.of(
                settings,
                count,
                number ->
                    fit(
                        images.select(new int[] {number}),
                        Descent.memberRandom(settings.seed(), number)),
                new Study.Effort(20, 3, true))
            .withOption("layer", LAYER)
            .withOption("probes", 32)
            .withOption("projection", 8)
            .withOption("embedding", 128)
            .withOption("frequency", FREQUENCY);
    ResultTable table =
        Study.scoreTable(
            "Classes of %d sine networks of %s"
                .formatted(count, ExperimentImages.source(settings)));
    study.addScore(table, "MVProbe, network=sine", Method.mvProbe("network=sine"));
    study.addScore(
        table, "Its network branch alone", Method.mvProbe("network=sine", "branches=row"));
    study.addScore(table, "MVProbe on one layer", Method.mvProbe());
    study.addScore(
        table,
        "StatNN",
        Baseline.statNn("0.weight", "0.bias", LAYER, "1.bias", "2.weight", "2.bias"));
    return List.of(table);
  }

  private static ZooMember fit(Images image, Random random) {
    float[] points = new float[2 * image.width()];
    for (int at = 0; at < image.width(); at++) {
      int row = at / SIDE;
      points[2 * at] = 2f * row / (SIDE - 1) - 1;
      points[2 * at + 1] = 2f * (at % SIDE) / (SIDE - 1) - 1;
    }
    Parameters parameters = Parameters.seeded(Device.SIMD, random.nextLong());
    Mlp network = new Mlp(parameters, x -> x.mul(FREQUENCY).sin(), 2, HIDDEN, HIDDEN, 1);
    Descent.run(
        parameters,
        RATE,
        STEPS,
        tape ->
            Losses.meanSquaredError(
                network.apply(tape.constant(points, image.width(), 2)),
                image.on(tape).reshape(-1, 1)));
    Metadata labels = Metadata.of(Map.of("class", Images.className(image.labels()[0])));
    return new ZooMember(TorchLayout.export(parameters), Map.of(), labels);
  }
}

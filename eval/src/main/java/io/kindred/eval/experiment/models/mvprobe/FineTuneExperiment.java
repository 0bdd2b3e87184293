package io.kindred.eval.experiment.models.mvprobe;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.zoo.FineTunes;
import io.kindred.embedders.zoo.ZooMember;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.ExperimentImages;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Which half of the classes was a model fine-tuned on? MVProbe and its rivals read one layer. */
public final class FineTuneExperiment implements Experiment {
  static final String LAYER = "layers.1.weight";

  /**
   * Fine-tuning this briefly keeps the methods apart; at the zoo's usual length all score near 100.
   */
  static final int FAINT_STEPS = 4;

  private static final String LABEL = "classes";
  private static final int USUAL_STEPS = 60;
  private static final int PROBES = 16;
  private static final int NEIGHBOURS = 5;
  private static final String NONE = "-";

  @Override
  public String name() {
    return "mvprobe";
  }

  @Override
  public String description() {
    return "MVProbe against ProbeX, ProbeGen and StatNN: the classes a model was fine-tuned on";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    FineTunes zoo =
        new FineTunes(ExperimentImages.load(settings, FineTunes.SIDE).images(), settings.seed());
    List<Integer> lengths =
        settings.quick() ? List.of(USUAL_STEPS) : List.of(USUAL_STEPS, FAINT_STEPS);
    return lengths.stream().map(steps -> compare(settings, zoo, steps)).toList();
  }

  static Study study(
      Settings settings, int count, IntFunction<ZooMember> members, Study.Effort effort) {
    return Study.of(settings, count, members, effort)
        .withOption("targets", LABEL)
        .withOption("layer", LAYER);
  }

  private static ResultTable compare(Settings settings, FineTunes zoo, int steps) {
    int count = settings.quick() ? 100 : 1000;
    Study study =
        study(settings, count, number -> zoo.member(number, steps), new Study.Effort(100, 3, true));
    ResultTable table =
        new ResultTable(
            "%d fine-tunes of %d steps on %s"
                .formatted(count, steps, ExperimentImages.source(settings)),
            "Method",
            "Label bits %",
            "+/-",
            "Jaccard of top 5",
            "Overlap",
            "Rate");
    Study.Runs mvProbe = study.run(Method.mvProbe());
    add(table, "MVProbe", study, mvProbe);
    add(table, "MVProbe, the paper's form", study, study.run(Method.paper()));
    add(table, "ProbeX x4", study, study.run(Method.probeX(4 * PROBES)));
    add(table, "ProbeX", study, study.run(Method.probeX(PROBES)));
    add(table, "ProbeGen", study, study.run(Baseline.probeGen(LAYER, PROBES)));
    add(table, "StatNN", study, study.run(Baseline.statNn(LAYER)));

    float[] base = layer(Checkpoint.of("base", zoo.base()));
    Neighbours untrained =
        Neighbours.of(
            study, LABEL, (LabelledModel model) -> direction(base, layer(model.opener().get())));
    table.add(
        "Cosine of X - base", NONE, NONE, untrained.jaccard(NEIGHBOURS), untrained.overlap(), NONE);

    Random random = new Random(settings.seed());
    List<LabelledModel> permuted =
        study.test().stream().map(model -> permuted(model, random)).toList();
    add(
        table,
        "MVProbe, test neurons permuted",
        new Study(study.training(), permuted, study.common(), study.effort()),
        mvProbe);
    return table;
  }

  private static void add(ResultTable table, String name, Study study, Study.Runs runs) {
    List<Neighbours> spaces =
        runs.trained().stream().map(each -> Neighbours.of(study, LABEL, each)).toList();
    table.add(
        name,
        runs.mean(each -> each.score(study.test())),
        runs.spread(each -> each.score(study.test())),
        spaces.stream().mapToDouble(space -> space.jaccard(NEIGHBOURS)).average().orElseThrow(),
        spaces.stream().mapToDouble(Neighbours::overlap).average().orElseThrow(),
        runs.rate());
  }

  private static float[] layer(Checkpoint checkpoint) {
    return checkpoint.tensor(LAYER).orElseThrow().toFloats();
  }

  private static float[] direction(float[] base, float[] tuned) {
    float[] change = tuned.clone();
    for (int i = 0; i < change.length; i++) {
      change[i] -= base[i];
    }
    return Neighbours.unit(change);
  }

  /** The layer as it would be if both hidden layers' neurons were renumbered. */
  private static LabelledModel permuted(LabelledModel model, Random random) {
    float[] values = layer(model.opener().get());
    int side = (int) Math.round(Math.sqrt(values.length));
    List<Integer> rows = new ArrayList<>(IntStream.range(0, side).boxed().toList());
    List<Integer> columns = new ArrayList<>(rows);
    Collections.shuffle(rows, random);
    Collections.shuffle(columns, random);
    float[] moved = new float[values.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = values[rows.get(i / side) * side + columns.get(i % side)];
    }
    List<ArrayTensor> tensors = List.of(new ArrayTensor(LAYER, new long[] {side, side}, moved));
    return new LabelledModel(model.id(), () -> Checkpoint.of(model.id(), tensors), model.labels());
  }
}

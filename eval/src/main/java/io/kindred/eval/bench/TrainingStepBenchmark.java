package io.kindred.eval.bench;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.tensor.simd.SimdBackend;
import io.kindred.eval.bench.RankingGnn.Batch;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Times a training step of {@link RankingGnn} on {@code simd} and in PyTorch, from the same weights
 * and batches: the median of one thread's CPU time over the second half of the steps.
 */
public final class TrainingStepBenchmark implements Experiment {
  private static final double RATE = 1e-3;
  private static final int SHAPES = 16;

  /** Later losses drift apart, as Adam magnifies rounding wherever a gradient is near zero. */
  private static final int COMPARED_LOSSES = 8;

  private static final double LOSS_TOLERANCE = 1e-3;

  private record Step(double loss, double milliseconds) {}

  @Override
  public String name() {
    return "training-step";
  }

  @Override
  public String description() {
    return "one training step of a 3-layer GNN, against PyTorch";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    PythonPeer python = PythonPeer.importing("torch");
    int steps = settings.quick() ? COMPARED_LOSSES : 200;
    int fewestGraphs = settings.quick() ? 8 : 248;
    Random random = new Random(settings.seed());
    List<Batch> batches =
        IntStream.range(0, SHAPES).mapToObj(i -> Batch.draw(fewestGraphs + i, random)).toList();
    Parameters parameters = Parameters.seeded(Device.SIMD, settings.seed());
    RankingGnn model = new RankingGnn(parameters);
    Path data = settings.scratch().resolve("training-step.safetensors");
    SafetensorsWriter.write(data, tensors(parameters, batches), Map.of());

    Adam adam = new Adam(parameters, Adam.Settings.of(RATE));
    List<Step> ours = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      ours.add(step(model, adam, batches.get(step % SHAPES)));
      settings.progress().update("Kindred", step + 1L, steps);
    }
    settings.progress().update("PyTorch", 0, 0);
    List<String> printed =
        python.run(
            requireNonNull(TrainingStepBenchmark.class.getResource("training_step.py")),
            settings.scratch(),
            List.of(data.toString(), Integer.toString(steps), Double.toString(RATE)));
    List<Step> theirs = printed.stream().skip(1).map(TrainingStepBenchmark::parse).toList();
    requireSameLosses(ours, theirs);

    String kernels = SimdBackend.isVectorized() ? "Vector API" : "plain loops";
    ResultTable table =
        new ResultTable(
            "Training step, one thread", "Engine", "Version", "ms", "x PyTorch", "Loss at step 8");
    double peer = median(theirs);
    table.add("Kindred", "simd, " + kernels, median(ours), median(ours) / peer, lastCompared(ours));
    table.add("PyTorch", printed.get(0), peer, 1.0, lastCompared(theirs));
    return List.of(table);
  }

  private static Step step(RankingGnn model, Adam adam, Batch batch) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    float value;
    try (Tape tape = Tape.training(Device.SIMD, new Random(0))) {
      Tensor loss = model.loss(tape, batch);
      adam.step(loss);
      value = loss.item();
    }
    return new Step(value, (clock.getCurrentThreadCpuTime() - start) / 1e6);
  }

  private static List<ArrayTensor> tensors(Parameters parameters, List<Batch> batches) {
    List<ArrayTensor> tensors = new ArrayList<>(parameters.export());
    for (int i = 0; i < batches.size(); i++) {
      Batch batch = batches.get(i);
      long[] shape = {batch.nodes(), RankingGnn.WIDTH};
      tensors.add(new ArrayTensor("batch" + i + ".features", shape, batch.features()));
      tensors.add(indices("batch" + i + ".sources", batch.sources()));
      tensors.add(indices("batch" + i + ".targets", batch.targets()));
      tensors.add(indices("batch" + i + ".graphs", batch.graphOfNode()));
    }
    return tensors;
  }

  private static ArrayTensor indices(String name, int[] indices) {
    float[] values = new float[indices.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) indices[i];
    }
    return new ArrayTensor(name, new long[] {values.length}, values);
  }

  private static Step parse(String line) {
    String[] fields = line.split(" ", -1);
    return new Step(Double.parseDouble(fields[0]), Double.parseDouble(fields[1]));
  }

  private static void requireSameLosses(List<Step> ours, List<Step> theirs) {
    for (int step = 0; step < COMPARED_LOSSES; step++) {
      double expected = theirs.get(step).loss();
      double actual = ours.get(step).loss();
      if (!(Math.abs(actual - expected) <= LOSS_TOLERANCE * expected)) {
        throw new KindredException(
            "the two do different work: at step %d Kindred's loss is %s and PyTorch's %s"
                .formatted(step + 1, actual, expected));
      }
    }
  }

  private static double lastCompared(List<Step> steps) {
    return steps.get(COMPARED_LOSSES - 1).loss();
  }

  private static double median(List<Step> steps) {
    double[] warm =
        steps.stream().skip(steps.size() / 2).mapToDouble(Step::milliseconds).sorted().toArray();
    return warm[warm.length / 2];
  }
}

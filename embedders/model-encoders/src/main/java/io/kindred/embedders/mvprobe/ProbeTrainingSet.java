package io.kindred.embedders.mvprobe;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.Provenance;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * One view of every training model. What fits a quarter of the heap is kept; the rest is reread.
 */
record ProbeTrainingSet(
    ProbeInput view,
    List<ProbeTrainingSet.Example> examples,
    BaseModel base,
    Provenance provenance) {
  record Example(Supplier<ProbeInput.Weights> weights, Metadata labels) {}

  /**
   * Reads each model once.
   *
   * @throws InputException naming the first that does not fit the others
   */
  static ProbeTrainingSet load(List<LabelledModel> models, ProbeInput view, Progress progress) {
    List<Example> examples = new ArrayList<>();
    List<BaseModel.Trace> traces = new ArrayList<>();
    Provenance provenance = new Provenance();
    long room = Runtime.getRuntime().maxMemory() / 4;
    for (LabelledModel model : models) {
      try (Checkpoint checkpoint = model.opener().get()) {
        ProbeInput.Weights weights = view.weightsOf(checkpoint);
        WeightMatrix matrix = weights.matrix();
        traces.add(BaseModel.Trace.of(checkpoint, matrix));
        provenance.add(
            model.id() + new TreeMap<>(model.labels().asMap()), matrix.left(), matrix.right());
        room -= weights.bytes();
        examples.add(
            new Example(room > 0 ? () -> weights : () -> reread(model, view), model.labels()));
      }
      progress.update("reading " + view.layer().name(), examples.size(), models.size());
    }
    return new ProbeTrainingSet(view, examples, BaseModel.of(traces), provenance);
  }

  static List<Metadata> labelsOf(List<Example> batch) {
    return batch.stream().map(Example::labels).toList();
  }

  private static ProbeInput.Weights reread(LabelledModel model, ProbeInput view) {
    try (Checkpoint checkpoint = model.opener().get()) {
      return view.weightsOf(checkpoint);
    }
  }
}

package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.train.Split;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.wskan.FeatureScales;
import io.kindred.embedders.wskan.GraphLayout;
import io.kindred.embedders.wskan.KanExample;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.MaskOracle;
import io.kindred.embedders.wskan.WsKanPredictor;
import io.kindred.embedders.zoo.KanMember;
import io.kindred.embedders.zoo.KanRecipe;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * A zoo as scaled graphs, split four to one to one, with a second test set of wider KANs. Grids and
 * scales come from the training part alone.
 */
record TrainedZoo(GraphLayout layout, Split<KanExample> split, Part test, Part wider) {
  /** The hidden width of the second test set. */
  static final int WIDER = 12;

  /** Some KANs, and their samples in the same order. */
  record Part(List<KanMember> members, List<KanExample> samples) {}

  static TrainedZoo train(
      Function<KanRecipe, IntFunction<KanMember>> kind,
      KanRecipe recipe,
      int count,
      Progress progress) {
    int sixth = count / 6;
    IntFunction<KanMember> usual = kind.apply(recipe);
    IntFunction<KanMember> wide = kind.apply(recipe.withHidden(WIDER));
    List<KanMember> members = new ArrayList<>();
    for (int number = 0; number < 7 * sixth; number++) {
      members.add((number < 6 * sixth ? usual : wide).apply(number));
      progress.update("training the zoo", number + 1L, 7L * sixth);
    }
    GraphLayout layout = GraphLayout.of(List.of(members.get(0).kan()), recipe.grid(), 3);
    List<KanGraph> graphs =
        members.stream().map(m -> layout.graph(m.kan(), "zoo").graph()).toList();
    FeatureScales scales = FeatureScales.of(graphs.subList(0, 4 * sixth));
    List<KanExample> samples = new ArrayList<>();
    for (KanMember member : members) {
      BitSet keep = MaskOracle.keep(member.kan(), member.cache(), MaskOracle.THRESHOLD);
      samples.add(new KanExample(scales.apply(graphs.get(samples.size())), member.labels(), keep));
    }
    IntFunction<Part> part =
        n ->
            new Part(
                members.subList(n * sixth, (n + 1) * sixth),
                samples.subList(n * sixth, (n + 1) * sixth));
    Split<KanExample> split = new Split<>(samples.subList(0, 4 * sixth), part.apply(4).samples());
    return new TrainedZoo(layout, split, part.apply(5), part.apply(6));
  }

  KanGraph example() {
    return split.training().get(0).graph();
  }

  /** A head for these labels, scaled by the training part. */
  WsKanPredictor.Heads predicting(String targets) {
    List<Metadata> labels = split.training().stream().map(KanExample::labels).toList();
    TrainingSettings choice = TrainingSettings.seeded(0).withOption("targets", targets);
    return new WsKanPredictor.Heads(Optional.of(Targets.infer(labels, choice)), false);
  }
}

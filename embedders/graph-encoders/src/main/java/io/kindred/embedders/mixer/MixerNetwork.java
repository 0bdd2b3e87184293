package io.kindred.embedders.mixer;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.BatchNorm;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.NodePositions;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Graph MLP-Mixer. The plain model runs all its graph layers inside the patches, pools each patch
 * into a token, and runs all its mixer layers. The starred one (appendix A.9) takes turns: after
 * each pair of layers, every copy of node i becomes the mean over its patches p of {@code M h(i, p)
 * + N Y(p)}.
 */
final class MixerNetwork implements GraphNetwork<PatchExtractor.Cut> {
  /** Graph layers, the MLP that makes tokens of their result, and mixer layers. */
  private record Stage(List<PatchLayer> inside, Mlp token, List<MixerLayer> between) {}

  /** The last states of nodes and of patches. */
  record Result(Tensor nodes, Tensor tokens) {}

  private final int width;
  private final int slots;
  private final boolean poolsArcs;
  private final PatchExtractor extractor;
  private final NodeStem stem;
  private final NodePositions positions;
  private final @Nullable BatchNorm positionNorm;
  private final @Nullable Embedding edges;
  private final List<Stage> stages = new ArrayList<>();

  /** {@code [M N]} of each stage; none in the plain model. */
  private final List<Linear> feedback = new ArrayList<>();

  private final UnaryOperator<Tensor> lastNorm;

  MixerNetwork(Parameters parameters, Options options, GraphFeatures features) {
    PatchEncoder kind = options.get(GraphMlpMixer.PATCH_ENCODER);
    width = options.get(GraphMlpMixer.WIDTH);
    slots = options.get(GraphMlpMixer.PATCHES);
    poolsArcs = kind == PatchEncoder.BAGS;
    extractor = new PatchExtractor(options);
    stem = new NodeStem(parameters.scope("stem"), features, width);
    positions =
        new NodePositions(
            parameters.scope("positions"),
            options.get(GraphMlpMixer.POSITION),
            options.get(GraphMlpMixer.POSITION_SIZE),
            width);
    positionNorm =
        options.get(GraphMlpMixer.BATCH_NORM)
                && options.get(GraphMlpMixer.POSITION) != NodePositions.Kind.NONE
            ? new BatchNorm(parameters.scope("position-norm"), width)
            : null;
    edges =
        kind.readsArcStates()
            ? new Embedding(parameters.scope("edges"), features.edgeLabels().size(), width)
            : null;
    boolean starred = options.get(GraphMlpMixer.FEEDBACK);
    for (int layer = 0; layer < options.get(GraphMlpMixer.LAYERS); layer++) {
      Parameters own = parameters.scope("layer" + layer);
      if (starred || layer == 0) {
        Mlp token = new Mlp(own.scope("token"), width, width, width);
        stages.add(new Stage(new ArrayList<>(), token, new ArrayList<>()));
      }
      Stage stage = stages.get(stages.size() - 1);
      stage.inside.add(new PatchLayer(own.scope("patch"), options, features));
      stage.between.add(new MixerLayer(own.scope("mixer"), options));
      if (starred) {
        feedback.add(new Linear(own.scope("feedback"), 2 * width, width));
      }
    }
    lastNorm =
        !options.purpose().isRetrieval() && options.get(GraphMlpMixer.LAST_NORM)
            ? new LayerNorm(parameters.scope("norm"), width)::apply
            : UnaryOperator.identity();
  }

  @Override
  public int width() {
    return feedback.isEmpty() ? 2 * width : width;
  }

  @Override
  public int graphWidth() {
    return width;
  }

  @Override
  public PatchExtractor.Cut prepare(GraphInput graph) {
    return extractor.cut(graph, positions);
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<PatchExtractor.Cut> cuts) {
    return run(tape, graphs, cuts, patches(tape, graphs, cuts)).nodes;
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<PatchExtractor.Cut> cuts) {
    PatchBatch patches = patches(tape, graphs, cuts);
    return patches.readOut(lastNorm.apply(run(tape, graphs, cuts, patches).tokens));
  }

  private PatchBatch patches(Tape tape, GraphBatch graphs, List<PatchExtractor.Cut> cuts) {
    return new PatchBatch(
        tape, graphs, cuts.stream().map(cut -> extractor.patches(cut, tape)).toList(), slots);
  }

  /**
   * Return probabilities can differ by thousandths, which only a norm makes large enough to learn.
   */
  private Tensor withPositions(Tensor nodes, List<float[]> encodings) {
    if (positionNorm == null) {
      return positions.addTo(nodes, encodings);
    }
    Tensor alone = positions.addTo(nodes.tape().zeros(nodes.shape()), encodings);
    return nodes.add(positionNorm.apply(alone).relu());
  }

  Result run(Tape tape, GraphBatch graphs, List<PatchExtractor.Cut> cuts, PatchBatch patches) {
    Tensor nodes =
        withPositions(
            stem.apply(tape, graphs), cuts.stream().map(PatchExtractor.Cut::positions).toList());
    Tensor arcs = edges == null ? null : edges.apply(tape, patches.arcs.labels());
    Tensor tokens = null;
    for (int i = 0; i < stages.size(); i++) {
      Stage stage = stages.get(i);
      PatchEncoder.States copies = new PatchEncoder.States(patches.copy(nodes), arcs);
      for (PatchLayer layer : stage.inside) {
        copies = layer.apply(copies, patches.arcs);
      }
      Tensor pooled = patches.pool(copies.nodes());
      tokens =
          stage.token.apply(
              poolsArcs ? pooled.add(patches.poolArcs(copies.requireArcs())) : pooled);
      for (MixerLayer layer : stage.between) {
        tokens = layer.apply(tokens, patches);
      }
      // M and N are linear, so the means over a node's copies may come first.
      Tensor both = Tensor.concat(1, patches.merge(copies.nodes()), patches.spread(tokens));
      nodes = feedback.isEmpty() ? both : feedback.get(i).apply(both);
      arcs = copies.arcs();
    }
    return new Result(nodes, requireNonNull(tokens));
  }
}

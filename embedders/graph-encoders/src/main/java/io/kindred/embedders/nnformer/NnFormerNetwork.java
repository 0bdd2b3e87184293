package io.kindred.embedders.nnformer;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * NN-Former: an {@link OperationStem}, {@link Block}s and a last layer norm. Its time and memory
 * grow with the edges and the pairs of siblings.
 */
final class NnFormerNetwork implements GraphNetwork<NnFormerNetwork.Architecture> {
  /** Graphs of this many nodes and more share a size token. */
  private static final int SIZES = 256;

  /** A graph as the network reads it. */
  record Architecture(OperationStem.Input operations, Wiring.Relations relations) {}

  private final int width;
  private final List<Kin> masks;
  private final List<Kin> branches;
  private final float ranking;
  private final float consistency;
  private final OperationStem stem;
  private final @Nullable Embedding classToken;
  private final @Nullable Embedding sizeToken;
  private final List<Block> blocks = new ArrayList<>();
  private final LayerNorm norm;

  NnFormerNetwork(Parameters parameters, Options options, GraphFeatures features) {
    width = options.get(NnFormer.WIDTH);
    masks = Kin.parse(options.get(NnFormer.MASKS));
    branches = Kin.parse(options.get(NnFormer.BRANCHES));
    boolean predicts = !options.purpose().isRetrieval();
    ranking = predicts ? options.get(NnFormer.RANKING).floatValue() : 0;
    consistency = predicts ? options.get(NnFormer.CONSISTENCY).floatValue() : 0;
    stem = new OperationStem(parameters.scope("stem"), options, features);
    boolean hasTokens = NnFormer.predictsAccuracy(options);
    classToken = hasTokens ? new Embedding(parameters.scope("class"), Block.SMALL, 1, width) : null;
    sizeToken =
        hasTokens && options.get(NnFormer.SIZE_TOKEN)
            ? new Embedding(parameters.scope("size"), Block.SMALL, SIZES, width)
            : null;
    for (int layer = 0; layer < options.get(NnFormer.LAYERS); layer++) {
      blocks.add(new Block(parameters.scope("block" + layer), options));
    }
    norm = new LayerNorm(parameters.scope("norm"), width);
    parameters.all().stream()
        .filter(weights -> weights.name().contains("norm."))
        .forEach(Parameter::exemptFromDecay);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int graphWidth() {
    return classToken != null ? width : width + OperationStem.TOTALS;
  }

  @Override
  public Architecture prepare(GraphInput graph) {
    Dag dag = new Dag(graph.graph());
    return new Architecture(
        stem.read(graph.graph(), dag),
        new Wiring.Relations(
            masks.stream().map(dag::mask).toList(), branches.stream().map(dag::rows).toList()));
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<Architecture> prepared) {
    return run(tape, graphs, prepared, List.of());
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<Architecture> prepared) {
    int count = prepared.size();
    if (classToken == null) {
      FloatBuffer totals = FloatBuffer.allocate(count * OperationStem.TOTALS);
      prepared.forEach(graph -> totals.put(graph.operations.totals()));
      Tensor sums = Readout.SUM.apply(nodeStates(tape, graphs, prepared), graphs);
      return Tensor.concat(1, sums, tape.constant(totals.array(), count, OperationStem.TOTALS));
    }
    List<Tensor> tokens = new ArrayList<>(List.of(classToken.apply(tape, new int[count])));
    if (sizeToken != null) {
      int[] sizes = Arrays.stream(graphs.sizes()).map(size -> Math.min(size, SIZES) - 1).toArray();
      tokens.add(sizeToken.apply(tape, sizes));
    }
    return run(tape, graphs, prepared, tokens)
        .slice(0, graphs.nodeCount(), graphs.nodeCount() + count);
  }

  /** The last states of the nodes, followed by those of each kind of extra token. */
  private Tensor run(
      Tape tape, GraphBatch graphs, List<Architecture> prepared, List<Tensor> extra) {
    Wiring wiring =
        Wiring.of(prepared.stream().map(Architecture::relations).toList(), extra.size());
    Tensor tokens =
        stem.apply(tape, graphs, prepared.stream().map(Architecture::operations).toList());
    for (Tensor more : extra) {
      tokens = Tensor.concat(0, tokens, more);
    }
    for (Block block : blocks) {
      tokens = block.apply(tokens, wiring);
    }
    return norm.apply(tokens);
  }

  /**
   * NAR-Former's loss: the plain one; plus the error in the differences between graphs that are
   * paired at random; plus the difference between two passes with their own dropout.
   */
  @Override
  public Tensor propertyLoss(
      Supplier<Tensor> outputs, UnaryOperator<Tensor> plain, UnaryOperator<Tensor> residuals) {
    Tensor first = outputs.get();
    Tensor loss = plain.apply(first);
    Tensor errors = residuals.apply(first);
    if (ranking > 0 && errors.size() > 0) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, errors.size(0)).boxed().toList());
      first.tape().random().ifPresent(random -> Collections.shuffle(order, random));
      Tensor partners = errors.gather(order.stream().mapToInt(Integer::intValue).toArray());
      loss = loss.add(errors.sub(partners).abs().mean().mul(ranking));
    }
    return consistency > 0
        ? loss.add(first.sub(outputs.get()).abs().mean().mul(consistency))
        : loss;
  }
}

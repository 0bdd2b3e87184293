package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.gradmetanet.NeuronLayout.Block;
import io.kindred.embedders.gradmetanet.NeuronLayout.Space;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * Values for each parameter from the states of its neurons (equations 34 and 41): {@code W[i, j] =
 * MLP1([neuron i, neuron j])} and {@code b[i] = MLP2(neuron i)}. After GradMetaNet++ the MLPs see
 * each row, and their results are averaged. Blocks on the same neurons read different outputs.
 */
public final class ParameterHead {
  private final GradMetaNet body;
  private final Linear ofTarget;
  private final Linear ofSource;
  private final Linear weights;
  private final Linear ofNeuron;
  private final Linear biases;
  private final int outputs;

  /** Declares the head for networks like this one, which may differ in depth and widths. */
  public ParameterHead(Parameters parameters, GradMetaNet body, NeuronLayout like, int outputs) {
    this.body = body;
    this.outputs = outputs;
    int width = body.width();
    ofTarget = new Linear(parameters.scope("target"), width, width);
    ofSource = new Linear(parameters.scope("source"), width, width);
    weights = new Linear(parameters.scope("weights"), width, like.variants() * outputs);
    ofNeuron = new Linear(parameters.scope("neuron"), width, width);
    biases = new Linear(parameters.scope("biases"), width, like.variants() * outputs);
  }

  /** From {@code [sets, neurons, rows, channels]} to {@code [sets, parameters, outputs]}. */
  public Tensor apply(NeuronLayout layout, Tensor factors) {
    layout.requireBlocks();
    Tensor neurons = body.neurons(layout, factors);
    Tensor asTargets = ofTarget.apply(neurons);
    Tensor asSources = ofSource.apply(neurons);
    Tensor alone = biases.apply(ofNeuron.applyRelu(neurons).mean(2));
    List<Tensor> parts = new ArrayList<>();
    for (Block block : layout.blocks()) {
      Tensor all =
          block
              .activation()
              .map(a -> matrix(rowsOf(asTargets, block.rows()), rowsOf(asSources, a.space())))
              .orElseGet(() -> rowsOf(alone, block.rows()));
      parts.add(all.slice(2, block.variant() * outputs, (block.variant() + 1) * outputs));
    }
    return Tensor.concat(1, parts);
  }

  /** The last layer is linear, so the rows are averaged before it. */
  private Tensor matrix(Tensor targets, Tensor sources) {
    Tensor hidden = targets.unsqueeze(2).add(sources.unsqueeze(1)).relu().mean(3);
    return weights.apply(hidden.reshape(targets.size(0), -1, body.width()));
  }

  private static Tensor rowsOf(Tensor neurons, Space space) {
    return neurons.slice(1, space.first(), space.first() + space.size());
  }
}

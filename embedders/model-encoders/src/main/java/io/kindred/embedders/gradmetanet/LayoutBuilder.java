package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.gradmetanet.NeuronLayout.Block;
import io.kindred.embedders.gradmetanet.NeuronLayout.Factor;
import io.kindred.embedders.gradmetanet.NeuronLayout.Role;
import io.kindred.embedders.gradmetanet.NeuronLayout.Signal;
import io.kindred.embedders.gradmetanet.NeuronLayout.Space;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.NeuronGroups;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.storage.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Walks one network's layers, and gives each factor the next channel of its space. */
final class LayoutBuilder {
  private static final List<Signal> PROJECTIONS =
      List.of(Signal.QUERY_GRADIENT, Signal.KEY_GRADIENT, Signal.VALUE_GRADIENT);

  private final NeuralNetwork network;
  private final List<Shape> shapes;
  private final NeuronGroups groups;
  private final Map<Integer, Space> spaces = new LinkedHashMap<>();
  private final List<Factor> factors = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private boolean pooled;

  LayoutBuilder(NeuralNetwork network) {
    this.network = network;
    shapes = network.shapes();
    groups = new NeuronGroups(network);
  }

  NeuronLayout build() {
    if (network.weightedLayers().isEmpty()) {
      throw new InputException(network.source(), "it has no weights, and so no gradients");
    }
    for (int stage = 1; stage < shapes.size(); stage++) {
      if (network.layers().get(stage - 1) instanceof WeightedLayer layer) {
        if (factors.isEmpty()) {
          factor(Signal.INPUT_GRADIENT, stage - 1);
        }
        add(layer, stage);
      }
    }
    factor(Signal.LOGIT, shapes.size() - 1);
    return new NeuronLayout(
        List.copyOf(spaces.values()),
        List.copyOf(factors),
        pooled ? List.of() : List.copyOf(blocks));
  }

  private void add(WeightedLayer layer, int stage) {
    if (layer instanceof Normalisation) {
      block(space(stage), Optional.empty(), Optional.empty());
      block(space(stage), Optional.empty(), Optional.empty());
      return;
    }
    Optional<Factor> activation = Optional.of(factor(Signal.ACTIVATION, stage - 1));
    List<Optional<Factor>> gradients = new ArrayList<>();
    for (Signal signal : layer instanceof SelfAttention ? PROJECTIONS : List.of(Signal.GRADIENT)) {
      gradients.add(Optional.of(factor(signal, stage)));
    }
    gradients.forEach(gradient -> block(space(stage), gradient, activation));
    gradients.forEach(gradient -> block(space(stage), gradient, Optional.empty()));
  }

  private Factor factor(Signal signal, int stage) {
    Space space = space(stage);
    Shape shape = shapes.get(stage);
    pooled |=
        shape.isImage() || shape.units() != space.size() || shape.rank() != network.output().rank();
    int channel = (int) factors.stream().filter(other -> other.space().equals(space)).count();
    Factor factor = new Factor(signal, stage, space, channel);
    factors.add(factor);
    return factor;
  }

  private void block(Space rows, Optional<Factor> gradient, Optional<Factor> activation) {
    Optional<Space> columns = activation.map(Factor::space);
    long earlier =
        blocks.stream()
            .filter(b -> b.rows().equals(rows) && b.activation().map(Factor::space).equals(columns))
            .count();
    blocks.add(new Block(rows, gradient, activation, (int) earlier));
  }

  /** The space of a stage, which takes its size from the first stage to ask. */
  private Space space(int stage) {
    int group = groups.of(stage);
    Role role =
        group == 0 ? Role.INPUT : group == groups.of(shapes.size() - 1) ? Role.OUTPUT : Role.HIDDEN;
    int first = spaces.values().stream().mapToInt(Space::size).sum();
    int heads =
        stage > 0 && network.layers().get(stage - 1) instanceof SelfAttention attention
            ? attention.heads()
            : 1;
    return spaces.computeIfAbsent(
        group, unused -> new Space(role, first, shapes.get(stage).units(), heads));
  }
}

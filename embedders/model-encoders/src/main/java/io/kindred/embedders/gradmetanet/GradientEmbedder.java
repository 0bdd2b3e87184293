package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Embeds a network by its gradients on fixed inputs, through the invariant head (equation 42) and
 * an {@link InputReadout}. Networks of one layout in a batch are run together.
 */
final class GradientEmbedder implements WeightSpaceModel<GradientEmbedder.Probed> {
  /** The attribute that holds the trace of the Fisher information on the fixed inputs. */
  static final String SENSITIVITY = "fisher.trace";

  static final int MAX_ATTENDED_NEURONS = 320;

  record Probed(NeuralNetwork network, GradientSet gradients) {}

  /** The fixed inputs, which networks of any input shape get from the same seed. */
  record Probes(int count, long seed) {
    float[] inputs(NeuralNetwork network) {
      return Fisher.uniformInputs(network.input(), count, seed);
    }

    GradientSet gradients(NeuralNetwork network) {
      return GradientSet.ofOutput(network, inputs(network));
    }
  }

  private final GradMetaNet.Size size;
  private final Probes probes;
  private final FactorScales scales;
  private final GradMetaNet body;
  private final Linear vector;
  private final Optional<InputReadout> readout;

  GradientEmbedder(
      Parameters parameters,
      GradMetaNet.Size size,
      Probes probes,
      FactorScales scales,
      boolean byInput) {
    this.size = size;
    this.probes = probes;
    this.scales = scales;
    body = new GradMetaNet(parameters, size, scales.channels());
    vector = new Linear(parameters.scope("vector"), size.width(), size.width());
    readout =
        byInput
            ? Optional.of(
                new InputReadout(parameters.scope("readout"), probes.count(), size.width()))
            : Optional.empty();
  }

  @Override
  public Probed prepare(NeuralNetwork network) {
    NeuronLayout layout = NeuronLayout.of(network);
    if (size.attends() && layout.neurons() > MAX_ATTENDED_NEURONS) {
      throw new InputException(
          network.source(),
          "it has %d neurons, and gradmetanet with attention takes at most %d"
              .formatted(layout.neurons(), MAX_ATTENDED_NEURONS));
    }
    if (layout.channels() > scales.channels()) {
      throw new InputException(
          network.source(),
          ("its residual links or attention put %d factors on one neuron,"
                  + " and this encoder was trained for at most %d")
              .formatted(layout.channels(), scales.channels()));
    }
    return new Probed(network, probes.gradients(network));
  }

  @Override
  public int width() {
    return size.width();
  }

  @Override
  public Tensor embed(Tape tape, List<Probed> batch) {
    Map<List<Object>, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < batch.size(); i++) {
      GradientSet set = batch.get(i).gradients;
      alike.computeIfAbsent(List.of(set.layout(), set.rows()), unused -> new ArrayList<>()).add(i);
    }
    List<Tensor> parts = new ArrayList<>();
    for (List<Integer> members : alike.values()) {
      List<GradientSet> sets = members.stream().map(i -> batch.get(i).gradients).toList();
      NeuronLayout layout = sets.get(0).layout();
      Tensor rows = body.rows(layout, scales.apply(tape, sets));
      Tensor invariant = vector.apply(body.pooled(layout, rows));
      parts.add(readout.map(own -> invariant.add(own.apply(layout, rows))).orElse(invariant));
    }
    int[] places = alike.values().stream().flatMap(List::stream).mapToInt(i -> i).toArray();
    return Tensor.concat(0, parts).segmentSum(places, batch.size());
  }

  @Override
  public Metadata attributes(Probed probed) {
    NeuralNetwork network = probed.network;
    double trace = new Fisher(network, probes.inputs(network), Likelihood.of(network)).trace();
    if (!Double.isFinite(trace)) {
      throw new InputException(
          network.source(), "its gradients are too large for the encoder's 32-bit arithmetic");
    }
    return Metadata.of(Map.of(SENSITIVITY, trace));
  }
}

package io.kindred.embedders.nfn;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A network as a neural functional reads it.
 *
 * @param widths as {@link WeightSpace#widths} gives them
 * @param tensors the scaled values of {@link NeuralNetwork#weights}
 */
public record Chain(List<Integer> widths, List<float[]> tensors) {
  /** Networks of equal widths, as features of one channel. */
  public static WeightFeatures stack(Tape tape, List<Chain> chains) {
    List<Integer> widths = chains.get(0).widths;
    int batch = chains.size();
    return WeightFeatures.of(
        widths.size() - 1,
        layer ->
            joined(tape, chains, 2 * layer)
                .reshape(batch, widths.get(layer + 1), widths.get(layer), -1),
        layer -> joined(tape, chains, 2 * layer + 1).reshape(batch, widths.get(layer + 1), 1));
  }

  /** Runs an invariant model on networks of any widths, and gives a row for each, in order. */
  public static Tensor apply(
      Tape tape, List<Chain> chains, Function<WeightFeatures, Tensor> model) {
    Map<List<Integer>, List<Integer>> byWidths = new LinkedHashMap<>();
    for (int i = 0; i < chains.size(); i++) {
      byWidths.computeIfAbsent(chains.get(i).widths, unused -> new ArrayList<>()).add(i);
    }
    List<Tensor> results = new ArrayList<>();
    int[] rows = new int[chains.size()];
    int row = 0;
    for (List<Integer> group : byWidths.values()) {
      results.add(model.apply(stack(tape, group.stream().map(chains::get).toList())));
      for (int member : group) {
        rows[member] = row++;
      }
    }
    return Tensor.concat(0, results).gather(rows);
  }

  private static Tensor joined(Tape tape, List<Chain> chains, int tensor) {
    return tape.rows(chains.stream().map(chain -> chain.tensors.get(tensor)).toList());
  }
}

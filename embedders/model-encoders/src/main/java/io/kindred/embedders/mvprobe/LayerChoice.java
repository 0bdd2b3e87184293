package io.kindred.embedders.mvprobe;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The layers among which training chooses. */
final class LayerChoice {
  static final EncoderOption<String> OPTION =
      EncoderOption.text("layer", "", "a tensor or LoRA module, or several to sweep")
          .noting("a sweep of up to six from across the depth");

  private static final int MAX_CANDIDATES = 6;
  private static final int MAX_LISTED = 12;

  /**
   * A classifier gives the labels away without showing what was learned; a lookup table is huge.
   */
  private static final Pattern UNSUITED =
      Pattern.compile(
          "(^|[./])(classifier|head|lm_head|fc|score|logits|wte|wpe|\\w*embed\\w*)([./]|$)");

  private LayerChoice() {}

  /** The layers that the option names, or else a few from across the example's depth. */
  static List<ProbedLayer> candidates(Checkpoint example, TrainingSettings settings) {
    List<ProbedLayer> all = ProbedLayer.allOf(example);
    if (all.isEmpty()) {
      throw new InputException(example.source(), "it has no weight matrix for mvprobe to read");
    }
    String named = OPTION.valueIn(settings);
    if (!named.isEmpty()) {
      return Arrays.stream(named.split(",", -1))
          .map(name -> find(example, all, name.strip()))
          .toList();
    }
    List<ProbedLayer> body = all.get(0).adapter() ? all : all.subList(0, all.size() - 1);
    List<ProbedLayer> suited =
        body.stream().filter(layer -> !UNSUITED.matcher(layer.name()).find()).toList();
    List<ProbedLayer> pool = suited.isEmpty() ? all : suited;
    int count = Math.min(MAX_CANDIDATES, pool.size());
    return IntStream.range(0, count)
        .mapToObj(i -> pool.get((2 * i + 1) * pool.size() / (2 * count)))
        .toList();
  }

  private static ProbedLayer find(Checkpoint example, List<ProbedLayer> all, String name) {
    String some =
        all.stream().limit(MAX_LISTED).map(ProbedLayer::name).collect(Collectors.joining(", "));
    String more = all.size() > MAX_LISTED ? " and " + (all.size() - MAX_LISTED) + " more" : "";
    return all.stream()
        .filter(layer -> layer.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    example.source(), "it has no layer '" + name + "', but " + some + more));
  }
}

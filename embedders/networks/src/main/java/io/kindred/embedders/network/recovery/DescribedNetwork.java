package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Window;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Follows a description's steps. Each with weights takes the layer it names, else the next. */
final class DescribedNetwork {
  private static final String KNOWN =
      "dense, conv, batchnorm, layernorm, affine, attention, maxpool, avgpool, flatten, save, load, add, "
          + Step.ACTIVATIONS;

  private final List<StoredLayer> unused;
  private final Assembly assembly;
  private final Map<String, Integer> saved = new HashMap<>();

  private DescribedNetwork(List<StoredLayer> stored, Shape input) {
    unused = new ArrayList<>(stored);
    assembly = new Assembly(input);
  }

  static Assembly assemble(List<Step> steps, List<StoredLayer> stored, Shape input) {
    DescribedNetwork network = new DescribedNetwork(stored, input);
    for (int i = 0; i < steps.size(); i++) {
      try {
        network.follow(steps.get(i));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "step %d (%s): %s".formatted(i + 1, steps.get(i).name(), e.getMessage()), e);
      }
    }
    if (!network.unused.isEmpty()) {
      throw new IllegalArgumentException(
          "its description has no step for the layer '" + network.unused.get(0).name() + "'");
    }
    return network.assembly;
  }

  private void follow(Step step) {
    int units = assembly.shape().units();
    switch (step.name()) {
      case "dense" -> assembly.add(take(step).dense());
      case "conv" -> convolve(step);
      case "affine" -> assembly.add(take(step).affine(units));
      case "batchnorm" -> {
        StoredLayer layer = take(step, "epsilon");
        assembly.add(layer.batchNorm(units, epsilon(step, layer)));
      }
      case "layernorm" -> {
        StoredLayer layer = take(step, "epsilon");
        assembly.add(layer.layerNorm(units, epsilon(step, layer)));
      }
      case "attention" ->
          assembly.add(
              take(step, "heads").attention(units, Step.sizes(step.text("heads", "1"))[0]));
      case "maxpool" -> pool(step, Pooling.Kind.MAX);
      case "avgpool" -> pool(step, Pooling.Kind.AVERAGE);
      case "flatten" -> flatten(step);
      case "save" -> saved.put(mark(step), assembly.save());
      case "load" -> assembly.branch(savedStage(step));
      case "add" -> assembly.link(savedStage(step));
      default ->
          assembly.activate(
              step.activation()
                  .orElseThrow(
                      () ->
                          new IllegalArgumentException(
                              "it is not supported; the steps are " + KNOWN)));
    }
  }

  private StoredLayer take(Step step, String... arguments) {
    step.allowing(Stream.concat(Stream.of(Step.BARE), Stream.of(arguments)).toArray(String[]::new));
    String name = step.arguments().get(Step.BARE);
    for (int i = 0; i < unused.size(); i++) {
      if (name == null || unused.get(i).name().equals(name)) {
        return unused.remove(i);
      }
    }
    throw new IllegalArgumentException(
        name == null ? "no tensors are left for it" : "no unused layer is named '" + name + "'");
  }

  private static double epsilon(Step step, StoredLayer layer) {
    return step.number(
        "epsilon", layer.inputsFirst() ? StoredLayer.KERAS_EPSILON : StoredLayer.EPSILON);
  }

  private void flatten(Step step) {
    step.allowing();
    if (!unused.isEmpty() && unused.get(0).inputsFirst()) {
      assembly.flattenChannelsLast();
    } else {
      assembly.flatten();
    }
  }

  private static String mark(Step step) {
    return step.allowing(Step.BARE).text(Step.BARE, "");
  }

  private int savedStage(Step step) {
    String mark = mark(step);
    Integer stage = saved.get(mark);
    if (stage == null) {
      throw new IllegalArgumentException("no save(" + mark + ") comes before it");
    }
    return stage;
  }

  private void convolve(Step step) {
    StoredLayer layer = take(step, "stride", "padding", "dilation", "groups");
    UnaryOperator<Window> moving = kernel -> window(step, kernel, "1");
    assembly.addGrouped(
        layer.convolution(layer.rank() == 3 ? kernel -> alongRow(moving.apply(kernel)) : moving),
        Step.sizes(step.text("groups", "1"))[0]);
  }

  /** One size of padding is for the row of a 1-d convolution, and not for above and below it. */
  private static Window alongRow(Window window) {
    return new Window(Window.square(1).rows(), window.columns());
  }

  private void pool(Step step, Pooling.Kind kind) {
    String size = step.allowing(Step.BARE, "stride", "padding").text(Step.BARE, "2");
    if (size.equals("all")) {
      assembly.add(Pooling.global(kind, assembly.shape()));
    } else {
      int[] sides = pair(size);
      assembly.add(
          new Pooling(
              kind, window(step, Window.of(sides[0], sides[1]), size), Activation.IDENTITY));
    }
  }

  /** Padding is one size, rows by columns, top by left by bottom by right, or {@code same}. */
  private Window window(Step step, Window kernel, String usualStride) {
    Window moving =
        kernel
            .withStrides(pair(step.text("stride", usualStride)))
            .withDilations(pair(step.text("dilation", "1")));
    String padding = step.text("padding", "0");
    if (padding.equals("same")) {
      return moving.same(assembly.shape());
    }
    int[] sides = Step.sizes(padding);
    if (sides.length == 3) {
      throw new IllegalArgumentException("padding has one, two or four sizes, not " + padding);
    }
    return moving.withPaddings(IntStream.range(0, 4).map(i -> sides[i % sides.length]).toArray());
  }

  private static int[] pair(String text) {
    int[] sizes = Step.sizes(text);
    if (sizes.length > 2) {
      throw new IllegalArgumentException("'" + text + "' is neither one size nor rows by columns");
    }
    return new int[] {sizes[0], sizes[sizes.length - 1]};
  }
}

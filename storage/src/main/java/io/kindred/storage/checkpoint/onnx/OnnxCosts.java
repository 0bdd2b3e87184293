package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxStep.size;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Describes the operations of an ONNX graph by what their time depends on, as in {@code Conv
 * kernel=3 stride=1 pad=1 dilation=1 group=1 bias=0 shape=1x8x4x4 flops=3456 parameters=216
 * traffic=392}. Each type has its attributes in a fixed order, with the first axis's value of each.
 * A multiplication with its addition is one flop, and traffic counts the values read and written.
 */
public final class OnnxCosts {
  /** Further axes are folded into the last of these. */
  private static final int MOST_AXES = 4;

  private static final int MOST_ATTRIBUTES = 8;

  private final OnnxShapes shapes;
  private final Set<String> withoutShape = new TreeSet<>();

  /** Starts at the inputs of a {@code GraphProto}. */
  public OnnxCosts(ProtoMessage graph) {
    shapes = new OnnxShapes(graph);
  }

  /** The label of a node. Every node must be given, constants too, in the order of the file. */
  public String describe(ProtoMessage node) {
    OnnxStep step = shapes.take(node);
    List<String> fields = new ArrayList<>(List.of(step.type()));
    OnnxShapes.ifKnown(() -> attributes(step)).ifPresent(fields::addAll);
    long[] shape = step.shapes().get(step.operation().output());
    if (shape != null) {
      fields.add("shape=" + spell(shape));
      OnnxShapes.ifKnown(() -> flops(step, shape)).ifPresent(flops -> fields.add("flops=" + flops));
    } else if (!step.type().equals("Constant")) {
      withoutShape.add(step.type());
    }
    List<String> read = step.operation().inputs();
    fields.add("parameters=" + values(step, read.stream().filter(shapes::isConstant).toList()));
    fields.add("traffic=" + (values(step, read) + values(step, step.outputs())));
    return String.join(" ", fields);
  }

  /** What was assumed or stayed unknown so far. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (shapes.assumesBatch()) {
      notes.add("a batch of open size is taken as 1");
    }
    if (!withoutShape.isEmpty()) {
      notes.add(
          "some shapes are unknown, so costs are too low; export the model with fixed input sizes"
              + " and inferred shapes: "
              + String.join(", ", withoutShape));
    }
    return notes;
  }

  private static List<String> attributes(OnnxStep step) {
    return switch (step.type()) {
      case "Conv", "ConvInteger", "ConvTranspose", "MaxPool", "AveragePool" ->
          List.of(
              "kernel=" + ArithmeticShapes.kernel(step)[0],
              "stride=" + step.entry("strides", 0, 1),
              "pad=" + step.entry("pads", 0, 0),
              "dilation=" + step.entry("dilations", 0, 1),
              "group=" + step.entry("group", 0, 1),
              bias(step));
      case "Gemm" -> List.of(bias(step));
      case "Transpose" ->
          Arrays.stream(step.operation().integers("perm"))
              .limit(MOST_ATTRIBUTES)
              .mapToObj(axis -> "from=" + axis)
              .toList();
      case "Concat", "Split", "Gather" -> List.of("axis=" + step.axis(0));
      default -> List.of();
    };
  }

  private static String bias(OnnxStep step) {
    return "bias=" + (step.has(2) && !step.type().equals("ConvInteger") ? 1 : 0);
  }

  private static long flops(OnnxStep step, long[] shape) {
    if (LayoutShapes.of(step, 0).isPresent()) {
      return 0;
    }
    long[] input = step.shape(0);
    return switch (step.type()) {
      case "Conv", "ConvInteger" -> Math.multiplyExact(size(shape), size(step.shape(1)) / shape[1]);
      case "ConvTranspose" -> Math.multiplyExact(size(input), size(step.shape(1)) / input[1]);
      case "MaxPool", "AveragePool" ->
          Math.multiplyExact(size(shape), size(ArithmeticShapes.kernel(step)));
      case "Gemm" -> Math.multiplyExact(size(input), shape[1]);
      case "MatMul", "MatMulInteger" -> Math.multiplyExact(size(shape), input[input.length - 1]);
      default -> Math.max(size(input), size(shape));
    };
  }

  private static long values(OnnxStep step, List<String> tensors) {
    return tensors.stream()
        .map(tensor -> step.shapes().getOrDefault(tensor, new long[] {0}))
        .mapToLong(OnnxStep::size)
        .sum();
  }

  private static String spell(long[] shape) {
    long[] kept = Arrays.copyOf(shape, Math.max(1, Math.min(shape.length, MOST_AXES)));
    kept[kept.length - 1] = size(Arrays.copyOfRange(shape, kept.length - 1, shape.length));
    return Arrays.stream(kept).mapToObj(Long::toString).collect(Collectors.joining("x"));
  }
}

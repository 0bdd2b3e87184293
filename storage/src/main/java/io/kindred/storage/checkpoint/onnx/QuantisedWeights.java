package io.kindred.storage.checkpoint.onnx;

import io.kindred.storage.checkpoint.OperationGraph.Operation;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.packed.CodeTensor;
import io.kindred.storage.checkpoint.packed.Grouping;
import io.kindred.storage.checkpoint.packed.Levels;
import io.kindred.storage.checkpoint.packed.PackingException;
import io.kindred.storage.checkpoint.packed.Scaling;
import io.kindred.storage.checkpoint.packed.TransposedTensor;
import io.kindred.storage.checkpoint.packed.Unpacking;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Unpacks the weights of ONNX's quantised operators, and of ONNX Runtime's. */
final class QuantisedWeights {
  /** Which inputs of an operator are a weight's codes, scale and zero point. */
  private record Operand(int codes, int scale, int zeroPoint) {}

  private static final int ELSEWHERE = Integer.MAX_VALUE;
  private static final List<Operand> BOTH = List.of(new Operand(0, 1, 2), new Operand(3, 4, 5));
  private static final Map<String, List<Operand>> OPERANDS =
      Map.ofEntries(
          Map.entry("DequantizeLinear", List.of(new Operand(0, 1, 2))),
          Map.entry("QLinearConv", BOTH),
          Map.entry("QLinearConvTranspose", BOTH),
          Map.entry("QLinearMatMul", BOTH),
          Map.entry("QLinearAdd", BOTH),
          Map.entry("QLinearMul", BOTH),
          Map.entry("QGemm", BOTH),
          Map.entry(
              "MatMulInteger", List.of(new Operand(0, ELSEWHERE, 2), new Operand(1, ELSEWHERE, 3))),
          Map.entry("ConvInteger", List.of(new Operand(1, ELSEWHERE, 3))),
          Map.entry("DynamicQuantizeMatMul", List.of(new Operand(1, 2, 3))),
          Map.entry("MatMulIntegerToFloat", List.of(new Operand(1, 3, 5))),
          Map.entry("QAttention", List.of(new Operand(1, 4, 7))),
          Map.entry("DynamicQuantizeLSTM", List.of(new Operand(1, 8, 9), new Operand(2, 10, 11))));

  private static final Set<String> NOT_UNPACKED =
      Set.of(
          "MatMulBnb4",
          "MatMulFpQ4",
          "QMoE",
          "GatherBlockQuantized",
          "QEmbedLayerNormalization",
          "QOrderedMatMul");

  private final Unpacking unpacking;
  private final Map<String, StoredTensor> stored;
  private final Map<String, Operation> producers = new HashMap<>();
  private final Map<String, Operation> consumers = new HashMap<>();

  private QuantisedWeights(List<StoredTensor> tensors, List<Operation> operations) {
    unpacking = new Unpacking(tensors);
    stored = unpacking.byName();
    for (Operation operation : operations) {
      producers.put(operation.output(), operation);
      operation.inputs().forEach(input -> consumers.putIfAbsent(input, operation));
    }
  }

  /** Whether the operator reads quantised values. */
  static boolean isQuantised(String type) {
    return OPERANDS.containsKey(type) || NOT_UNPACKED.contains(type) || type.equals("MatMulNBits");
  }

  static Unpacking unpack(List<StoredTensor> tensors, List<Operation> operations) {
    QuantisedWeights weights = new QuantisedWeights(tensors, operations);
    operations.forEach(weights::visit);
    return weights.unpacking;
  }

  private void visit(Operation operation) {
    String type = operation.type();
    for (Operand operand : OPERANDS.getOrDefault(type, List.of())) {
      codes(operation, operand.codes).ifPresent(codes -> affine(codes, operation, operand));
    }
    switch (type) {
      case "MatMulNBits" -> input(operation, 1).ifPresent(codes -> fewBits(codes, operation));
      case "QLinearConv", "QLinearConvTranspose" ->
          input(operation, 8).ifPresent(codes -> bias(codes, operation));
      case "QGemm" -> input(operation, 6).ifPresent(codes -> bias(codes, operation));
      default -> {}
    }
    if (NOT_UNPACKED.contains(type)) {
      operation.inputs().stream()
          .flatMap(name -> tensor(name).stream())
          .filter(tensor -> tensor.dtype().matches("[iu][48]") && tensor.size() > 1)
          .forEach(
              codes ->
                  unpacking.attempt(
                      codes,
                      () -> {
                        throw new PackingException("the operator " + type + " is not supported");
                      }));
    } else if (type.matches(
        "QuantizeLinear|DequantizeLinear|QLinear.*|QGemm|QAttention|MatMulInteger")) {
      // The single numbers that remain are the scales and zero points of activations.
      unpacking.drop(
          operation.inputs().stream()
              .skip(1)
              .filter(name -> tensor(name).filter(t -> t.size() == 1).isPresent())
              .toList());
    }
  }

  /** An embedding is gathered while it is still quantised. */
  private Optional<StoredTensor> codes(Operation operation, int position) {
    Operation producer =
        position < operation.inputs().size()
            ? producers.get(operation.inputs().get(position))
            : null;
    return (producer != null && producer.type().equals("Gather")
        ? input(producer, 0)
        : input(operation, position));
  }

  private void affine(StoredTensor codes, Operation operation, Operand operand) {
    Optional<StoredTensor> scales =
        operand.scale == ELSEWHERE ? laterScale(codes, operation) : input(operation, operand.scale);
    Optional<StoredTensor> zeroPoints = input(operation, operand.zeroPoint);
    Supplier<Optional<StoredTensor>> weight =
        () -> {
          StoredTensor known =
              scales.orElseThrow(() -> new PackingException("its scale is computed by the graph"));
          PackingException.require(
              zeroPoints.isPresent()
                  || operand.zeroPoint >= operation.inputs().size()
                  || operation.inputs().get(operand.zeroPoint).isEmpty(),
              "its zero point is computed by the graph");
          return Optional.of(
              Scaling.of(grouping(codes.shape(), known, operation), known)
                  .zeroAt(zeroPoints.orElse(null))
                  .apply(plainName(codes), dtype(codes), codes));
        };
    if (unpacking.attempt(codes, weight)) {
      unpacking.drop(
          Stream.of(scales, zeroPoints).flatMap(Optional::stream).map(StoredTensor::name).toList());
    }
  }

  private static Grouping grouping(long[] shape, StoredTensor scales, Operation operation) {
    String type = operation.type();
    long block = integer(operation, "block_size", 0);
    if (scales.size() > 1 && type.equals("DequantizeLinear") && block > 0) {
      long[] stated = new long[shape.length];
      Arrays.fill(stated, block);
      return Grouping.blocks(shape, scales.shape(), stated);
    }
    if (type.equals("DynamicQuantizeLSTM") && shape.length == 3) {
      return Grouping.blocks(shape, new long[] {shape[0], 1, scales.size() / shape[0]});
    }
    long axis =
        switch (type) {
          case "DequantizeLinear" -> integer(operation, "axis", 1);
          case "QLinearConv", "ConvInteger" -> 0;
          case "QLinearConvTranspose" -> 1;
          case "QGemm" -> integer(operation, "transB", 0) == 0 ? 1 : 0;
          default -> -1;
        };
    return Grouping.channels(shape, axis, scales.size());
  }

  /** An integer product is cast, and then multiplied by the product of its operands' scales. */
  private Optional<StoredTensor> laterScale(StoredTensor codes, Operation product) {
    return tensor(plainName(codes) + "_scale")
        .or(
            () ->
                consumer(product, "Cast").flatMap(cast -> consumer(cast, "Mul")).stream()
                    .flatMap(scaling -> scaling.inputs().stream())
                    .flatMap(name -> Stream.ofNullable(producers.get(name)))
                    .filter(scales -> scales.type().equals("Mul"))
                    .flatMap(scales -> input(scales, 1).or(() -> input(scales, 0)).stream())
                    .findFirst());
  }

  /** A bias has the product of the input's scale and the weight's. */
  private void bias(StoredTensor codes, Operation operation) {
    unpacking.attempt(
        codes,
        () -> {
          StoredTensor inputScale = required(operation, 1);
          StoredTensor scales = required(operation, 4);
          PackingException.require(inputScale.size() == 1, "its input has several scales");
          return Optional.of(
              Scaling.of(Grouping.channels(codes.shape(), -1, scales.size()), scales)
                  .times(inputScale.toFloats()[0])
                  .apply(plainName(codes), dtype(codes), codes));
        });
  }

  /** The codes are [N, blocks, bytes], for a weight of shape [K, N]. */
  private void fewBits(StoredTensor packed, Operation operation) {
    if (unpacking.attempt(packed, () -> Optional.of(matMulNBits(packed, operation)))) {
      unpacking.drop(operation.inputs().stream().limit(5).skip(2).toList());
    }
  }

  private StoredTensor matMulNBits(StoredTensor packed, Operation operation) {
    long[] shape =
        TensorHeader.of("", packed.name(), integer(operation, "N", 0), integer(operation, "K", 0))
            .shape();
    int bits = (int) integer(operation, "bits", 4);
    PackingException.require(bits >= 2 && bits <= 8, "its codes have " + bits + " bits");
    Optional<StoredTensor> storedZeros = input(operation, 3);
    float[] levels = Levels.integers(bits, storedZeros.isPresent() ? 0 : 1 << (bits - 1));
    StoredTensor codes = new CodeTensor(packed, shape, levels, CodeTensor.Order.LOW_FIRST);
    StoredTensor scales = required(operation, 2);
    long[] groups = {shape[0], scales.size() / shape[0]};
    Grouping inOrder = Grouping.blocks(shape, groups, integer(operation, "block_size", 0));
    StoredTensor zeroPoints =
        storedZeros
            .map(
                zeros ->
                    zeros.dtype().equals("u8")
                        ? new CodeTensor(zeros, groups, levels, CodeTensor.Order.LOW_FIRST)
                        : zeros)
            .orElse(null);
    return new TransposedTensor(
        Scaling.of(input(operation, 4).map(inOrder::indexed).orElse(inOrder), scales)
            .zeroAt(zeroPoints)
            .apply(plainName(packed), "q" + bits + "_onnx", codes));
  }

  private String plainName(StoredTensor codes) {
    String plain = codes.name().replaceFirst("(?<=.)_(quantized|Q\\d)$", "");
    return stored.containsKey(plain) ? codes.name() : plain;
  }

  private static String dtype(StoredTensor codes) {
    return "q" + codes.dtype().replaceFirst("^\\D+(\\d+).*", "$1") + "_onnx";
  }

  private static long integer(Operation operation, String attribute, long fallback) {
    return operation.attributes().asMap().get(attribute) instanceof Long value ? value : fallback;
  }

  private Optional<Operation> consumer(Operation producer, String type) {
    return Optional.ofNullable(consumers.get(producer.output()))
        .filter(next -> next.type().equals(type));
  }

  private StoredTensor required(Operation operation, int position) {
    return input(operation, position)
        .orElseThrow(() -> new PackingException("its scale is computed by the graph"));
  }

  private Optional<StoredTensor> input(Operation operation, int position) {
    return position < operation.inputs().size()
        ? tensor(operation.inputs().get(position))
        : Optional.empty();
  }

  private Optional<StoredTensor> tensor(String name) {
    return Optional.ofNullable(stored.get(name));
  }
}

package io.kindred.embedders.network.recovery;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.Window;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Follows a file's operations from its one input to its one output. Each reads one value, or adds
 * two. A branch is followed as far as it goes before the next one starts.
 */
abstract class GraphWalk {
  private static final int MAX_OPERATIONS = 10_000;

  final Assembly assembly;

  private final OperationGraph graph;
  private final Map<String, StoredTensor> constants;
  private final Map<String, Integer> saved = new HashMap<>();
  private final Deque<Operation> pending;

  /** What the pending operations compute. */
  private final Set<String> awaited = new HashSet<>();

  private String current;

  /** The value that the operation being followed works on. */
  private String read = "";

  /** The operations are those on values; any that only work out sizes are left out. */
  GraphWalk(OperationGraph graph, List<Operation> operations, Shape input) {
    this.graph = graph;
    constants = new HashMap<>(graph.constants());
    pending = new ArrayDeque<>(operations);
    operations.forEach(each -> awaited.add(each.output()));
    assembly = new Assembly(input);
    current = graph.inputs().keySet().iterator().next();
  }

  /** The sizes of one example, if the file gives them all. */
  static Optional<int[]> inputSizes(OperationGraph graph) {
    if (graph.inputs().size() != 1 || graph.outputs().size() != 1) {
      throw new IllegalArgumentException(
          "it has %d inputs and %d outputs, and one of each is supported"
              .formatted(graph.inputs().size(), graph.outputs().size()));
    }
    List<Long> sizes = graph.inputs().values().iterator().next();
    int[] example =
        sizes.stream().skip(sizes.size() > 1 ? 1 : 0).mapToInt(Math::toIntExact).toArray();
    return Optional.of(example)
        .filter(known -> known.length > 0 && Arrays.stream(known).allMatch(size -> size > 0));
  }

  static IllegalArgumentException noInput() {
    return new IllegalArgumentException(
        "its graph leaves the input's size open; give it as network.input");
  }

  /** Adds what the operation does to the assembly. */
  abstract void follow(Operation operation);

  final Assembly walk() {
    if (pending.size() > MAX_OPERATIONS) {
      throw new IllegalArgumentException(
          "its graph has more than " + MAX_OPERATIONS + " operations");
    }
    while (!pending.isEmpty()) {
      Operation operation = takeNext();
      try {
        step(operation);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "the layer '%s' (%s): %s".formatted(operation.name(), operation.type(), e.getMessage()),
            e);
      }
    }
    if (!current.equals(graph.outputs().get(0))) {
      throw new IllegalArgumentException("its output is not what its last layer gives");
    }
    return assembly;
  }

  /** The first operation that can go on from the value reached, or else the first of all. */
  private Operation takeNext() {
    Operation next =
        pending.stream()
            .filter(each -> each.inputs().contains(current))
            .filter(each -> each.inputs().stream().noneMatch(awaited::contains))
            .findFirst()
            .orElse(pending.element());
    pending.remove(next);
    awaited.remove(next.output());
    return next;
  }

  private void step(Operation operation) {
    Optional<StoredTensor> folded =
        constant(operation, 0).flatMap(weight -> fold(operation, weight));
    if (folded.isPresent()) {
      constants.put(operation.output(), folded.get());
      return;
    }
    if (isReadLater(current)) {
      saved.put(current, assembly.save());
    }
    read = operation.inputs().contains(current) ? current : branch(operation);
    current = operation.output();
    follow(operation);
  }

  /** A product does not count, as the only one that is supported is part of an activation. */
  private boolean isReadLater(String value) {
    return pending.stream()
        .anyMatch(later -> !later.type().equals("Mul") && later.inputs().contains(value));
  }

  /** Goes back to the earlier value that the operation reads, and returns its name. */
  private String branch(Operation operation) {
    Optional<String> earlier = operation.inputs().stream().filter(saved::containsKey).findFirst();
    if (earlier.isEmpty() || !saved.containsKey(current)) {
      throw new IllegalArgumentException(
          "it works on constants, or starts a branch that is not added back");
    }
    assembly.branch(requireNonNull(saved.get(earlier.get())));
    return earlier.get();
  }

  /** What an operation makes of a weight, where an exporter did not work that out itself. */
  private static Optional<StoredTensor> fold(Operation operation, StoredTensor weight) {
    long[] shape = weight.shape();
    if (operation.type().equals("Transpose")
        && shape.length == 2
        && operation.integers("perm", 1, 0)[0] == 1) {
      float[] values = StoredLayer.read(weight).permute(1, 0).toFloats();
      return Optional.of(new ArrayTensor(weight.name(), new long[] {shape[1], shape[0]}, values));
    }
    return Optional.of(weight).filter(same -> operation.type().equals("Identity"));
  }

  /** Takes the next operation too, if it has this type and reads this value and the one reached. */
  final boolean absorb(String type, String... others) {
    Operation next = pending.peek();
    Set<String> wanted =
        Stream.concat(Stream.of(current), Stream.of(others)).collect(Collectors.toSet());
    if (next == null || !next.type().equals(type) || !Set.copyOf(next.inputs()).equals(wanted)) {
      return false;
    }
    current = pending.remove().output();
    awaited.remove(current);
    return true;
  }

  /** Adds two computed values. */
  final void link(Operation operation) {
    List<String> others = operation.inputs().stream().filter(name -> !name.equals(read)).toList();
    Integer stage = others.size() == 1 ? saved.get(others.get(0)) : null;
    if (operation.inputs().size() != 2 || stage == null) {
      throw new IllegalArgumentException(
          "only the sum of the last value and an earlier one is supported");
    }
    assembly.link(stage);
  }

  final Optional<StoredTensor> constant(Operation operation, int input) {
    return input < operation.inputs().size()
        ? Optional.ofNullable(constants.get(operation.inputs().get(input)))
        : Optional.empty();
  }

  /** The inputs after the first, which must be constants, in these roles. */
  final StoredLayer stored(Operation operation, boolean inputsFirst, List<StoredLayer.Role> roles) {
    Map<StoredLayer.Role, StoredTensor> tensors = new EnumMap<>(StoredLayer.Role.class);
    for (int i = 1; i < operation.inputs().size(); i++) {
      String name = operation.inputs().get(i);
      if (!name.isEmpty()) {
        StoredTensor tensor = constants.get(name);
        if (tensor == null || i > roles.size()) {
          throw new IllegalArgumentException(
              "its input '" + name + "' is not one of its usual weights");
        }
        tensors.put(roles.get(i - 1), tensor);
      }
    }
    return new StoredLayer(operation.name(), tensors, inputsFirst);
  }

  /** Refuses an attribute that has any other value than this. */
  static void require(Operation operation, String attribute, int usual) {
    if (Arrays.stream(operation.integers(attribute)).anyMatch(value -> value != usual)) {
      throw new IllegalArgumentException(
          attribute + " " + operation.text(attribute, "") + " is not supported");
    }
  }

  /** Refuses to work along any other axis than this one, where the batch is axis 0. */
  final void requireAxis(Operation operation, int fallback, int wanted) {
    int[] axes = operation.integers("axis", fallback);
    if (axes.length != 1 || Math.floorMod(axes[0], assembly.shape().rank() + 1) != wanted) {
      throw new IllegalArgumentException("axis " + Arrays.toString(axes) + " is not supported");
    }
  }

  static Window windowOf(int[] sizes) {
    if (sizes.length < 1 || sizes.length > 2) {
      throw new IllegalArgumentException("only windows of one or two dimensions are supported");
    }
    int[] sides = inPlane(sizes);
    return Window.of(sides[0], sides[1]);
  }

  /** A window's sizes, strides or dilations, with a 1 for the rows if it has one dimension. */
  static int[] inPlane(int[] sizes) {
    return sizes.length == 1 ? new int[] {1, sizes[0]} : sizes;
  }

  static IllegalArgumentException unsupported() {
    return new IllegalArgumentException("this kind of layer is not supported");
  }
}

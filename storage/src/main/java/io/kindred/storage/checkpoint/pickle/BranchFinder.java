package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.pickle.TensorBranch.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reduces a pickle, which may share parts and have cycles, to the tree of its tensors. */
final class BranchFinder {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_STEPS = 10_000_000;
  private static final List<String> MODULE_TABLES = List.of("_parameters", "_buffers", "_modules");

  private final String place;
  private final Predicate<PyObject> isTensor;

  /** The objects being visited, and those known to hold no tensor. */
  private final Set<PyObject> closed = Collections.newSetFromMap(new IdentityHashMap<>());

  private int steps;
  private int branches;

  BranchFinder(String place, Predicate<PyObject> isTensor) {
    this.place = place;
    this.isTensor = isTensor;
  }

  Optional<TensorBranch> find(Object root) {
    List<TensorBranch> found = new ArrayList<>();
    visit("", root, 0, found);
    return found.stream().findFirst();
  }

  private void visit(Object key, @Nullable Object value, int depth, List<TensorBranch> siblings) {
    if (depth > MAX_DEPTH || ++steps > MAX_STEPS || branches > 2 * TensorHeader.MAX_TENSORS) {
      throw new InputException(place, "its pickle is too large or too deeply nested");
    }
    if (!(value instanceof PyObject object) || !closed.add(object)) {
      return;
    }
    Role role = roleOf(object);
    List<TensorBranch> children =
        role == Role.TENSOR ? List.of() : children(object, role, depth + 1);
    if (role == Role.TENSOR || role == Role.OPTIMIZER || !children.isEmpty()) {
      String name = key instanceof Number ? key.toString() : PyObject.textOf(key);
      siblings.add(new TensorBranch(name, role, object, children));
      branches++;
      closed.remove(object);
    }
  }

  private Role roleOf(PyObject object) {
    if (isTensor.test(object)) {
      return Role.TENSOR;
    }
    if (object.type().startsWith("torch.optim.") || object.entries().containsKey("param_groups")) {
      return Role.OPTIMIZER;
    }
    if (hasModuleTables(object) || object.type().startsWith("__torch__.")) {
      return Role.MODULE;
    }
    return object.entries().isEmpty() && attributes(object).isEmpty()
        ? Role.SEQUENCE
        : Role.MAPPING;
  }

  private List<TensorBranch> children(PyObject object, Role role, int depth) {
    List<TensorBranch> children = new ArrayList<>();
    if (role == Role.OPTIMIZER) {
      return children;
    }
    if (hasModuleTables(object)) {
      // A module's other attributes are caches, which its state_dict would not hold either.
      for (String table : MODULE_TABLES) {
        PyObject.entriesOf(attributes(object).get(table))
            .forEach((key, value) -> visit(key, value, depth, children));
      }
      return children;
    }
    Map<Object, Object> named = object.entries().isEmpty() ? attributes(object) : object.entries();
    named.forEach((key, value) -> visit(key, value, depth, children));
    List<Object> members = members(object);
    for (int i = 0; i < members.size(); i++) {
      visit(i, members.get(i), depth, children);
    }
    return children;
  }

  private static List<Object> members(PyObject object) {
    if (!object.items().isEmpty()) {
      return object.items();
    }
    if (object.type().startsWith("numpy.")) {
      return NumpyArrays.members(object);
    }
    // Named tuples and TorchScript's typed lists keep their members in their arguments.
    return object.state() == null ? object.arguments() : PyObject.itemsOf(object.state());
  }

  private static Map<Object, Object> attributes(PyObject object) {
    return PyObject.entriesOf(object.state());
  }

  private static boolean hasModuleTables(PyObject object) {
    return attributes(object).containsKey("_parameters");
  }
}

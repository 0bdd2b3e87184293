package io.kindred.storage.checkpoint.pickle;

import java.util.List;

/**
 * A part of a pickle that leads to tensors.
 *
 * @param key its name in its parent
 */
record TensorBranch(String key, Role role, PyObject object, List<TensorBranch> children) {
  enum Role {
    TENSOR,
    /** A dictionary or an object's attributes. */
    MAPPING,
    SEQUENCE,
    /** A network, all of whose tensors belong to the model whatever their names. */
    MODULE,
    OPTIMIZER
  }
}

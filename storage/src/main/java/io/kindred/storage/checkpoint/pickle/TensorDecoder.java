package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.List;

/** Knows how one library pickles its tensors. */
public interface TensorDecoder {
  /** Whether the object is such a tensor, of whatever type. */
  boolean accepts(PyObject object);

  /** What the object holds: nothing if its values are no real numbers. */
  List<StoredTensor> decode(String name, PyObject object);

  /** The weights that it met and could not read. */
  List<Checkpoint.Unread> unread();
}

package io.kindred.storage.checkpoint.torch;

import io.kindred.storage.checkpoint.pickle.CallArguments;
import io.kindred.storage.checkpoint.pickle.PyObject;

/**
 * What a pickle says of a storage: {@code ("storage", class, key, device, elements[, view])}.
 *
 * @param viewOffset where, in elements, a view of an old file starts in the storage
 */
record StorageReference(TorchType type, String key, long viewOffset) {
  static boolean isStorage(PyObject reference) {
    return reference.type().equals(PyObject.PERSISTENT)
        && !reference.arguments().isEmpty()
        && PyObject.textOf(reference.arguments().get(0)).equals("storage");
  }

  static StorageReference of(String place, PyObject reference) {
    CallArguments id = new CallArguments(place, "a storage", reference.arguments());
    if (!isStorage(reference)) {
      throw id.damaged();
    }
    boolean view = id.values().size() > 5 && !PyObject.itemsOf(id.get(5)).isEmpty();
    long viewOffset = view ? id.tuple(5).number(1) : 0;
    return new StorageReference(TorchType.named(place, id.text(1)), id.text(2), viewOffset);
  }
}

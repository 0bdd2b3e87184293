package io.kindred.storage.checkpoint.torch;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.pickle.PyObject;
import io.kindred.storage.checkpoint.pickle.Unpickler;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The stream that PyTorch wrote before version 1.6: five pickles (a magic number, a version, facts
 * about the machine, the value, the storage keys), then each storage as a count and its elements.
 */
public final class TorchLegacyFormat implements CheckpointFormat {
  /** The magic number as a pickle spells it; it follows the protocol and perhaps a frame. */
  private static final String MAGIC = "\u008a\nl\u00fc\u009cF\u00f9 j\u00a8P\u0019";

  @Override
  public boolean recognises(Bytes content) {
    String head = content.head(24);
    return head.startsWith("\u0080") && head.contains(MAGIC);
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    ByteReader in = content.cursor();
    for (int preamble = 0; preamble < 3; preamble++) {
      new Unpickler(in).load();
    }
    Unpickler unpickler = new Unpickler(in);
    Object pickle = unpickler.load();
    Map<String, Bytes> storages = storages(in, unpickler.references(), content.place());
    return TorchTensors.model(content, pickle, key -> stored(storages, key, in))
        .toCheckpoint(content.place(), "pytorch");
  }

  private static Map<String, Bytes> storages(
      ByteReader in, List<PyObject> references, String place) {
    Map<String, TorchType> types = new HashMap<>();
    references.stream()
        .filter(StorageReference::isStorage)
        .map(reference -> StorageReference.of(place, reference))
        .forEach(storage -> types.putIfAbsent(storage.key(), storage.type()));
    Map<String, Bytes> storages = new HashMap<>();
    for (Object item : PyObject.itemsOf(new Unpickler(in).load())) {
      String key = PyObject.textOf(item);
      double bytes = (double) in.i64() * stored(types, key, in).width();
      storages.put(key, in.take((long) bytes, "storage '" + key + "'"));
    }
    return storages;
  }

  private static <T> T stored(Map<String, T> byKey, String key, ByteReader in) {
    T value = byKey.get(key);
    if (value == null) {
      throw in.error("damaged: its pickle and its data disagree about storage '" + key + "'");
    }
    return value;
  }
}

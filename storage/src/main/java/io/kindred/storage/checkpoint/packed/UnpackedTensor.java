package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * A weight that its file spreads over several tensors.
 *
 * @param replaced the codes, scales and zero points of all the model's weights, as they are stored;
 *     one list, which they share
 */
public record UnpackedTensor(StoredTensor weight, List<StoredTensor> replaced)
    implements StoredTensor {
  /** A model's tensors as its file holds them. */
  public static List<StoredTensor> asStored(List<StoredTensor> tensors) {
    Set<List<StoredTensor>> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<StoredTensor> stored = new ArrayList<>();
    for (StoredTensor tensor : tensors) {
      if (!(tensor instanceof UnpackedTensor unpacked)) {
        stored.add(tensor);
      } else if (seen.add(unpacked.replaced)) {
        stored.addAll(unpacked.replaced);
      }
    }
    return stored;
  }

  @Override
  public String name() {
    return weight.name();
  }

  @Override
  public long[] shape() {
    return weight.shape();
  }

  @Override
  public long size() {
    return weight.size();
  }

  @Override
  public Kind kind() {
    return weight.kind();
  }

  @Override
  public String dtype() {
    return weight.dtype();
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    weight.read(from, into, offset, length);
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    weight.read(from, into, offset, length);
  }
}

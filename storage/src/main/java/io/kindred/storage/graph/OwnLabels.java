package io.kindred.storage.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.ByteCursor;
import java.util.Arrays;

/** The labels of one stored graph that are not {@link CommonLabels}, read in place. */
final class OwnLabels {
  private byte[] bytes = {};
  private int count;
  private int[] starts = {};
  private int[] ends = {};

  void load(byte[] bytes, ByteCursor in, int count) {
    this.bytes = bytes;
    this.count = count;
    if (starts.length < count) {
      starts = new int[2 * count];
      ends = new int[2 * count];
    }
    for (int i = 0; i < count; i++) {
      int length = in.readVarInt();
      starts[i] = in.position();
      in.skip(length);
      ends[i] = in.position();
    }
  }

  int count() {
    return count;
  }

  String text(int index) {
    return new String(bytes, starts[index], ends[index] - starts[index], UTF_8);
  }

  /** FNV-1a of the label's bytes. Stored terms depend on it. */
  int hash(int index) {
    int hash = 0x811C9DC5;
    for (int i = starts[index]; i < ends[index]; i++) {
      hash = (hash ^ (bytes[i] & 0xFF)) * 0x01000193;
    }
    return hash;
  }

  /** Where this table has the other's label of that index, or -1. */
  int find(OwnLabels other, int index) {
    int low = 0;
    int high = count - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order =
          Arrays.compareUnsigned(
              bytes,
              starts[middle],
              ends[middle],
              other.bytes,
              other.starts[index],
              other.ends[index]);
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }
}

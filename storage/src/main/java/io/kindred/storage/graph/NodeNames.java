package io.kindred.storage.graph;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names of a graph's nodes in their stored form: each in UTF-8 after its length. A name is
 * decoded only when it is asked for. Immutable.
 */
final class NodeNames extends AbstractList<String> implements RandomAccess {
  final byte[] bytes;
  private final int size;
  private volatile int @Nullable [] starts;

  NodeNames(byte[] bytes, int size) {
    this.bytes = bytes;
    this.size = size;
  }

  /** Null if no name says more than its node's number. */
  static @Nullable NodeNames of(List<String> names) {
    if (IntStream.range(0, names.size())
        .allMatch(n -> names.get(n).isEmpty() || names.get(n).equals(Integer.toString(n)))) {
      return null;
    }
    ByteSink out = new ByteSink(8 * names.size());
    names.forEach(out::writeString);
    return new NodeNames(out.toArray(), names.size());
  }

  @Override
  public String get(int node) {
    return new ByteCursor().reset(bytes, starts()[node]).readString();
  }

  /** Where each name starts. Fails unless all lie within the bytes. */
  int[] starts() {
    int[] known = starts;
    if (known == null) {
      known = new int[size];
      ByteCursor in = new ByteCursor().reset(bytes, 0);
      for (int i = 0; i < size; i++) {
        known[i] = in.position();
        int length = in.readVarInt();
        Objects.checkFromIndexSize(in.position(), length, bytes.length);
        in.skip(length);
      }
      starts = known;
    }
    return known;
  }

  @Override
  public int size() {
    return size;
  }
}

package io.kindred.embedders.fingerprint;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import io.kindred.storage.KindredException;
import java.nio.ByteBuffer;

/**
 * Tells whose {@link Fingerprint}s can be compared: two models are of one family if their
 * signatures match. Matching is symmetric, but not transitive.
 *
 * @param layout a hash of the shapes that must be equal
 * @param base the base that an adapter names, in lower case; else empty
 * @param words for weights, how many signs were taken and then those as bits; for updates, each
 *     module's hashed name above its hashed shape, in rising order
 */
public record Signature(Basis basis, long layout, String base, long[] words) {
  /** How far above chance, in standard deviations, the signs of a small model must agree. */
  private static final double SIGNIFICANT = 5;

  public boolean matches(Signature other) {
    if (basis != other.basis || layout != other.layout) {
      return false;
    }
    return switch (basis) {
      case UPDATES ->
          (base.isEmpty() || other.base.isEmpty() || base.equals(other.base))
              && sharesModules(other.words);
      case WEIGHTS -> sharesSigns(other.words);
      case OUTPUTS -> true;
    };
  }

  /** Weights that correlate at 0.5 differ in a third of their signs, and strangers in half. */
  private boolean sharesSigns(long[] other) {
    int differing = 0;
    for (int i = 1; i < words.length; i++) {
      differing += Long.bitCount(words[i] ^ other[i]);
    }
    double signs = (double) words[0];
    return differing == 0
        || differing <= Math.min(signs / 3, (signs - SIGNIFICANT * Math.sqrt(signs)) / 2);
  }

  /** Whether some module is in both, and none has two shapes. */
  private boolean sharesModules(long[] other) {
    boolean shared = false;
    for (int i = 0, j = 0; i < words.length && j < other.length; ) {
      int order = Long.compare(words[i] >> Integer.SIZE, other[j] >> Integer.SIZE);
      if (order == 0 && words[i] != other[j]) {
        return false;
      }
      shared |= order == 0;
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return shared;
  }

  /** Writes {@code string basis, signed layout, string base, bytes words}. */
  void write(ByteSink out) {
    ByteBuffer packed = ByteBuffer.allocate(words.length * Long.BYTES);
    packed.asLongBuffer().put(words);
    out.writeString(basis.name());
    out.writeSigned(layout);
    out.writeString(base);
    out.writeBytes(packed.array());
  }

  static Signature read(ByteCursor in) {
    Basis basis = Basis.valueOf(in.readString());
    long layout = in.readSigned();
    String base = in.readString();
    byte[] packed = in.readBytes();
    long[] words = new long[packed.length / Long.BYTES];
    ByteBuffer.wrap(packed).asLongBuffer().get(words);
    if (basis == Basis.WEIGHTS && words.length != WeightSketch.WORDS) {
      throw new KindredException("a stored fingerprint has " + words.length + " words of signs");
    }
    return new Signature(basis, layout, base, words);
  }
}

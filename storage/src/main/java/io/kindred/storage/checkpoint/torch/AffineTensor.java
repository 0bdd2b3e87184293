package io.kindred.storage.checkpoint.torch;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockTensor;

/**
 * A quantised tensor read as the real values it stands for: {@code (q - zeroPoint) * scale}.
 *
 * @param run how many neighbouring values share a channel
 */
record AffineTensor(StoredTensor integers, StoredTensor scales, StoredTensor zeroPoints, long run)
    implements StoredTensor {
  @Override
  public String name() {
    return integers.name();
  }

  @Override
  public long[] shape() {
    return integers.shape();
  }

  @Override
  public Kind kind() {
    return Kind.FLOAT;
  }

  @Override
  public String dtype() {
    return "q" + integers.dtype();
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    integers.read(from, into, offset, length);
    long channels = scales.size();
    float[] scale = new float[1];
    float[] zeroPoint = new float[1];
    for (int done = 0; done < length; ) {
      long position = from + done;
      long channel = position / run % channels;
      scales.read(channel, scale, 0, 1);
      zeroPoints.read(channel, zeroPoint, 0, 1);
      int end = (int) Math.min(length, done + run - position % run);
      for (; done < end; done++) {
        into[offset + done] = (into[offset + done] - zeroPoint[0]) * scale[0];
      }
    }
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    BlockTensor.widen(this, from, into, offset, length);
  }
}

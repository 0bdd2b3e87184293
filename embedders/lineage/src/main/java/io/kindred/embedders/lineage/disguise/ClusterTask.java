package io.kindred.embedders.lineage.disguise;

import io.kindred.storage.SplitMix64;
import java.util.Random;

/** A generated classification task: each class is a few Gaussian clouds around random centres. */
public final class ClusterTask {
  private static final int CLOUDS_PER_CLASS = 4;

  private final int classes;
  private final float[][] centres;

  /** Examples, row after row, and their classes. */
  public record Batch(float[] inputs, int[] classes) {}

  public ClusterTask(int inputs, int classes, Random random) {
    this.classes = classes;
    centres = new float[classes * CLOUDS_PER_CLASS][inputs];
    for (float[] centre : centres) {
      for (int i = 0; i < inputs; i++) {
        centre[i] = (float) random.nextGaussian();
      }
    }
  }

  public int inputs() {
    return centres[0].length;
  }

  public int classes() {
    return classes;
  }

  /** Draws fresh examples. */
  public Batch draw(int count, Random random) {
    Batch batch = new Batch(new float[count * inputs()], new int[count]);
    for (int row = 0; row < count; row++) {
      int cloud = random.nextInt(centres.length);
      batch.classes()[row] = cloud % classes;
      for (int i = 0; i < inputs(); i++) {
        batch.inputs()[row * inputs() + i] = centres[cloud][i] + SplitMix64.bell(random.nextLong());
      }
    }
    return batch;
  }
}

package io.kindred.embedders.inr2array;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.zoo.InrModels;
import io.kindred.storage.KindredException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Random;

/**
 * The points at which an INR is drawn, grouped by the patch that they lie in. Patches tile the cube
 * from -1 to 1 along its first three axes at most. Stored as the array {@code patches}.
 */
public final class PatchGrid {
  public static final EncoderOption<Integer> SIDE =
      EncoderOption.integer(
          "side", 14, new Range(2, 128), "the pixels along each axis at which an INR is drawn");
  static final EncoderOption<Integer> TILES =
      EncoderOption.integer(
          "tiles", 2, new Range(1, 8), "the patches along each axis; it must divide the side");

  private static final String ARRAY = "patches";
  private static final int TILED_AXES = 3;

  private final EncoderFile.Floats points;

  private PatchGrid(EncoderFile.Floats points) {
    if (points.shape().length != 3) {
      throw new IllegalArgumentException(
          "its patches have the shape " + Arrays.toString(points.shape()));
    }
    this.points = points;
  }

  /**
   * For two coordinates, the pixels of an image with the option's {@code side}. For any other
   * number, as many random points in each patch as such an image's patch has pixels.
   *
   * @throws KindredException unless the option {@code tiles} divides the side
   */
  public static PatchGrid of(int coordinates, TrainingSettings settings) {
    int side = SIDE.valueIn(settings);
    int tiles = TILES.valueIn(settings);
    if (side % tiles != 0) {
      throw new KindredException(
          "the option tiles must divide the side of %d pixels, and %d does not"
              .formatted(side, tiles));
    }
    int count = (int) Math.pow(tiles, Math.min(coordinates, TILED_AXES));
    int[] shape = {count, (side / tiles) * (side / tiles), coordinates};
    float[] points =
        coordinates == 2
            ? pixels(side, tiles)
            : scattered(shape, tiles, new Random(settings.seed()));
    return new PatchGrid(new EncoderFile.Floats(shape, points));
  }

  /** Reads what {@link #write} stored. */
  public static PatchGrid read(EncoderFile file) {
    return new PatchGrid(file.array(ARRAY));
  }

  public void write(EncoderFile.Builder file) {
    file.array(ARRAY, points.values(), points.shape());
  }

  public int count() {
    return points.shape()[0];
  }

  /** {@code [patches, points, coordinates]}. */
  public Tensor on(Tape tape) {
    return tape.constant(points.values(), points.shape());
  }

  /** What an INR gives at the points: {@code [patches, points, outputs]}. */
  public float[] render(NeuralNetwork inr) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor all = on(tape);
      return TapeForward.run(inr, all.reshape(inr.input().batched(all.size(0) * all.size(1))))
          .output()
          .toFloats();
    }
  }

  private static float[] pixels(int side, int tiles) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return tape.constant(
              InrModels.coordinates(side).toFloats(), tiles, side / tiles, tiles, side / tiles, 2)
          .permute(0, 2, 1, 3, 4)
          .toFloats();
    }
  }

  private static float[] scattered(int[] shape, int tiles, Random random) {
    FloatBuffer points = FloatBuffer.allocate(shape[0] * shape[1] * shape[2]);
    for (int point = 0; point < shape[0] * shape[1]; point++) {
      int patch = point / shape[1];
      for (int axis = 0; axis < shape[2]; axis++, patch /= tiles) {
        float share =
            axis < TILED_AXES ? (patch % tiles + random.nextFloat()) / tiles : random.nextFloat();
        points.put(2 * share - 1);
      }
    }
    return points.array();
  }
}

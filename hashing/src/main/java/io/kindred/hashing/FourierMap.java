package io.kindred.hashing;

import static io.kindred.hashing.SortedCoordinates.MAX_LEVEL;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * One side's Fourier features followed by an affine map, the same for every coordinate.
 *
 * <p>The features are never spelt out: a level at a position always adds the same vector to the
 * output, so that vector is computed when first needed and kept. Thread-safe.
 */
public final class FourierMap {
  /** The most columns from which principal axes are found. */
  private static final int FITTED_COLUMNS = 1536;

  private final FourierFeatures features;
  private final Side side;
  private final AffineMap map;

  /** The output for a column of zeros. */
  private final float[] padding;

  /** By position and level: what the level adds to {@link #padding}. */
  private final AtomicReferenceArray<float[]> table;

  public FourierMap(FourierFeatures features, Side side, AffineMap map) {
    this.features = features;
    this.side = side;
    this.map = map;
    padding = map.apply(features.explicit(side).of(new SortedCoordinates(1, new byte[0]), 0));
    table = new AtomicReferenceArray<>(features.positions().count() * (MAX_LEVEL + 1));
  }

  /** The map onto the axes along which a sample's features vary most. It must not be empty. */
  public static FourierMap principal(
      FourierFeatures features,
      Side side,
      List<SortedCoordinates> sample,
      int outputs,
      Random random) {
    FourierFeatures.Explicit explicit = features.explicit(side);
    int dimension = sample.get(0).dimension();
    float[][] columns = new float[(int) Math.min(FITTED_COLUMNS, 2L * sample.size() * dimension)][];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = explicit.of(sample.get(random.nextInt(sample.size())), i % dimension);
    }
    return new FourierMap(features, side, PrincipalAxes.of(columns, outputs, random));
  }

  /** The number of outputs for each coordinate. */
  public int outputs() {
    return padding.length;
  }

  /** The outputs of all coordinates, one after another. */
  public float[] apply(SortedCoordinates item) {
    RankPositions positions = features.positions();
    int reached = positions.reachedBy(item);
    int outputs = padding.length;
    float[] nothing = new float[outputs];
    float[] result = new float[item.dimension() * outputs];
    for (int coordinate = 0; coordinate < item.dimension(); coordinate++) {
      int start = coordinate * outputs;
      System.arraycopy(padding, 0, result, start, outputs);
      // Levels fall with the position, and zeros add nothing.
      for (int at = 0; at < reached && positions.level(item, at, coordinate) > 0; at += 4) {
        // Four rows a pass quarter the loads and stores of the result.
        float[] a = row(item, at, coordinate);
        float[] b = at + 1 < reached ? row(item, at + 1, coordinate) : nothing;
        float[] c = at + 2 < reached ? row(item, at + 2, coordinate) : nothing;
        float[] d = at + 3 < reached ? row(item, at + 3, coordinate) : nothing;
        for (int k = 0; k < outputs; k++) {
          result[start + k] += (a[k] + b[k]) + (c[k] + d[k]);
        }
      }
    }
    return result;
  }

  private float[] row(SortedCoordinates item, int position, int coordinate) {
    int level = features.positions().level(item, position, coordinate);
    float[] row = table.get(position * (MAX_LEVEL + 1) + level);
    return row != null ? row : computeRow(position, level);
  }

  private float[] computeRow(int position, int level) {
    float[] change = features.block(side, position, level);
    Vectors.addScaled(change, -1, features.block(side, position, 0));
    float[] row = new float[padding.length];
    map.addProduct(change, position * change.length, row);
    table.set(position * (MAX_LEVEL + 1) + level, row);
    return row;
  }

  /** Writes {@code features isQuery map}. */
  void write(FloatWriter out) {
    features.write(out);
    out.integer(side == Side.QUERY ? 1 : 0);
    map.write(out);
  }

  static FourierMap read(FloatReader in) {
    FourierFeatures features = FourierFeatures.read(in);
    Side side = in.integer() == 1 ? Side.QUERY : Side.CORPUS;
    return new FourierMap(features, side, AffineMap.read(in));
  }
}

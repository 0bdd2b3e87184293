package io.kindred.embedders.editing;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** A change to an image, which an editor learns to make in weight space. */
@PublicApi(Tier.ADVANCED)
public enum ImageEdit {
  /** Each pixel becomes the darkest of a 2 x 2 window. */
  ERODE,
  /** Each pixel becomes the brightest of a 3 x 3 window. */
  DILATE,
  /** The brightest less the darkest of a 2 x 2 window, above the image's black: its edges. */
  GRADIENT,
  /** Doubles each pixel's distance from the mean, as far as the image's own range allows. */
  CONTRAST;

  /** Edits a square image of one channel, given row by row. */
  public float[] apply(float[] image, int side) {
    DoubleSummaryStatistics all =
        IntStream.range(0, image.length).mapToDouble(i -> image[i]).summaryStatistics();
    float[] edited = new float[image.length];
    for (int pixel = 0; pixel < image.length; pixel++) {
      DoubleSummaryStatistics near = window(image, side, pixel);
      double stretched = 2 * image[pixel] - all.getAverage();
      edited[pixel] =
          (float)
              switch (this) {
                case ERODE -> near.getMin();
                case DILATE -> near.getMax();
                case GRADIENT -> all.getMin() + near.getMax() - near.getMin();
                case CONTRAST -> Math.max(all.getMin(), Math.min(all.getMax(), stretched));
              };
    }
    return edited;
  }

  /** An even window lies up and to the left of its pixel, as in OpenCV. */
  private DoubleSummaryStatistics window(float[] image, int side, int pixel) {
    int after = this == DILATE ? 1 : 0;
    int row = pixel / side;
    int column = pixel % side;
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (int y = Math.max(0, row - 1); y <= Math.min(side - 1, row + after); y++) {
      for (int x = Math.max(0, column - 1); x <= Math.min(side - 1, column + after); x++) {
        values.accept(image[y * side + x]);
      }
    }
    return values;
  }
}

package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** How a kernel or a pool moves over an image. */
@PublicApi(Tier.ADVANCED)
public record Window(Span rows, Span columns) {
  /**
   * The same along one axis, with the padding at its start and at its end.
   *
   * @param dilation the distance between the pixels that it covers
   */
  public record Span(int size, int stride, int before, int after, int dilation) {
    public Span {
      if (size < 1
          || stride < 1
          || Math.min(before, after) < 0
          || Math.max(before, after) > Short.MAX_VALUE) {
        throw new IllegalArgumentException(
            "no window has the size %d, the stride %d and the padding %d, %d"
                .formatted(size, stride, before, after));
      }
      if (dilation < 1 || dilation > Short.MAX_VALUE) {
        throw new IllegalArgumentException("no window has the dilation " + dilation);
      }
    }

    /** From its first pixel to its last. */
    private int extent() {
      return Math.multiplyExact(size - 1, dilation) + 1;
    }

    /** The places that it takes along an axis of this length. */
    public int places(int length) {
      if (length + before + after < extent()) {
        throw new IllegalArgumentException(
            "a window of " + extent() + " does not fit a side of " + length);
      }
      return (length + before + after - extent()) / stride + 1;
    }

    /** Padded to take {@code ceil(length / stride)} places, with any odd pixel at the end. */
    public Span same(int length) {
      int padding = Math.max(0, (length - 1) / stride * stride + extent() - length);
      return new Span(size, stride, padding / 2, padding - padding / 2, dilation);
    }
  }

  /** With stride 1 and no padding. */
  public static Window of(int height, int width) {
    return new Window(new Span(height, 1, 0, 0, 1), new Span(width, 1, 0, 0, 1));
  }

  /** With stride 1 and no padding. */
  public static Window square(int size) {
    return of(size, size);
  }

  public Window withStride(int stride) {
    return withStrides(new int[] {stride, stride});
  }

  /** With this much on every side. */
  public Window withPadding(int padding) {
    return withPaddings(new int[] {padding, padding, padding, padding});
  }

  /** With these strides down and across. */
  public Window withStrides(int[] strides) {
    if (strides.length != 2) {
      throw new IllegalArgumentException("a window has 2 strides, not " + strides.length);
    }
    return new Window(
        new Span(rows.size, strides[0], rows.before, rows.after, rows.dilation),
        new Span(columns.size, strides[1], columns.before, columns.after, columns.dilation));
  }

  /** With this much at the top, the left, the bottom and the right. */
  public Window withPaddings(int[] sides) {
    if (sides.length != 4) {
      throw new IllegalArgumentException("a window has 4 sides to pad, not " + sides.length);
    }
    return new Window(
        new Span(rows.size, rows.stride, sides[0], sides[2], rows.dilation),
        new Span(columns.size, columns.stride, sides[1], sides[3], columns.dilation));
  }

  /** With these dilations down and across. */
  public Window withDilations(int[] gaps) {
    if (gaps.length != 2) {
      throw new IllegalArgumentException("a window has 2 dilations, not " + gaps.length);
    }
    return new Window(
        new Span(rows.size, rows.stride, rows.before, rows.after, gaps[0]),
        new Span(columns.size, columns.stride, columns.before, columns.after, gaps[1]));
  }

  /** Padded as {@link Span#same} says, for this image. */
  public Window same(Shape input) {
    requireImage(input);
    return new Window(rows.same(input.size(1)), columns.same(input.size(2)));
  }

  /** The pixels that it covers at once. */
  public int area() {
    return Math.multiplyExact(rows.size, columns.size);
  }

  /** The image of the places that it takes, with the input's channels. */
  Shape outputShape(Shape input) {
    requireImage(input);
    return Shape.of(input.units(), rows.places(input.size(1)), columns.places(input.size(2)));
  }

  /**
   * For each place, the {@link #area} pixels that it covers; padding is one past the last pixel.
   */
  public int[] pixels(Shape input) {
    Shape output = outputShape(input);
    int height = input.size(1);
    int width = input.size(2);
    int[] pixels = new int[Math.multiplyExact(output.positions(), area())];
    for (int i = 0; i < pixels.length; i++) {
      int place = i / area();
      int offset = i % area();
      int y =
          place / output.size(2) * rows.stride
              - rows.before
              + offset / columns.size * rows.dilation;
      int x =
          place % output.size(2) * columns.stride
              - columns.before
              + offset % columns.size * columns.dilation;
      pixels[i] = y < 0 || y >= height || x < 0 || x >= width ? height * width : y * width + x;
    }
    return pixels;
  }

  private static void requireImage(Shape input) {
    if (!input.isImage()) {
      throw new IllegalArgumentException("it takes an image, not " + input);
    }
  }
}

package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/** The largest or the mean value of each channel in each place of a window. Padding is left out. */
@PublicApi(Tier.ADVANCED)
public record Pooling(Kind kind, Window window, Activation activation) implements Layer {
  /** What is kept of a window. */
  public enum Kind {
    MAX,
    AVERAGE
  }

  public Pooling {
    for (Window.Span span : List.of(window.rows(), window.columns())) {
      if (Math.max(span.before(), span.after()) >= span.size()) {
        throw new IllegalArgumentException("a pool's padding must be less than its size");
      } else if (span.dilation() > 1) {
        throw new IllegalArgumentException("a dilated pool is not supported");
      }
    }
  }

  /** Over squares that do not overlap. */
  public static Pooling tiled(Kind kind, int size) {
    return new Pooling(kind, Window.square(size).withStride(size), Activation.IDENTITY);
  }

  /** Over the whole of an image of this shape, which leaves one pixel. */
  public static Pooling global(Kind kind, Shape input) {
    if (!input.isImage()) {
      throw new IllegalArgumentException("pooling takes an image, not " + input);
    }
    return new Pooling(kind, Window.of(input.size(1), input.size(2)), Activation.IDENTITY);
  }

  @Override
  public String label() {
    return kind == Kind.MAX ? "max pooling" : "average pooling";
  }

  @Override
  public Pooling withActivation(Activation replacement) {
    return new Pooling(kind, window, replacement);
  }

  @Override
  public Shape outputShape(Shape input) {
    return window.outputShape(input);
  }
}

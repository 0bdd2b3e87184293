package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.code.PlaceView;
import io.kindred.embedders.lineage.code.ProbeViews;
import io.kindred.embedders.lineage.code.RandomFeatures;
import io.kindred.embedders.lineage.code.SignatureView;
import io.kindred.embedders.lineage.code.TraceViews;
import io.kindred.embedders.lineage.sketch.Envelope;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A few kilobytes by which an index finds a model's likely kin. They depend on no corpus, and a
 * view never changes. The codes of a sketch of format 1 lack the views of traces, and are compared
 * by the rest. Immutable.
 */
public final class LineageCodes {
  /**
   * The body is {@code digest:i64 views:u8 view*}; {@link RandomFeatures#write} gives a view's
   * layout.
   */
  private static final Envelope ENVELOPE = new Envelope("lineage code", 0x4B4C434F, 1);

  /** Correlations above this say little more, and would drown out the other views. */
  private static final double SURE = 0.95;

  private final long digest;
  private final List<RandomFeatures> views;

  private LineageCodes(long digest, List<RandomFeatures> views) {
    this.digest = digest;
    this.views = List.copyOf(views);
  }

  public static LineageCodes of(ModelSketch sketch) {
    List<SampledLayer> layers = sketch.contents().layers();
    List<RandomFeatures> views =
        new ArrayList<>(List.of(PlaceView.of(layers), SignatureView.of(layers)));
    views.addAll(ProbeViews.of(layers));
    sketch.inventory().ifPresent(inventory -> views.addAll(TraceViews.of(inventory)));
    views.removeIf(view -> view.weight() == 0);
    return new LineageCodes(ByteBuffer.wrap(sketch.contents().digest()).getLong(), views);
  }

  /** The buckets that store the model: distinct, not negative, and at most 961. */
  public int[] corpusBuckets() {
    IntStream ofDigest = IntStream.of((int) (digest >>> 33));
    return IntStream.concat(ofDigest, views.stream().flatMapToInt(RandomFeatures::buckets))
        .distinct()
        .sorted()
        .toArray();
  }

  /** The buckets in which to look for its kin; the more a model shares, the likelier it is. */
  public int[] queryBuckets() {
    return corpusBuckets();
  }

  /** From 0, for the same values, to 1. It ranks a query's candidates, and is not symmetric. */
  public double distanceTo(LineageCodes candidate) {
    if (digest == candidate.digest) {
      return 0;
    }
    double evidence = 0;
    double unlikeACopy = 1;
    for (RandomFeatures view : views) {
      double best = 0;
      for (RandomFeatures other : candidate.views) {
        best = other.key() == view.key() ? Math.max(best, view.correlation(other)) : best;
      }
      double capped = Math.min(SURE, best);
      evidence -= view.weight() / 2.0 * Math.log1p(-capped * capped);
      if (view.key() == SignatureView.KEY) {
        // This factor puts a disguised copy ahead of undisguised fine-tunes.
        unlikeACopy = Math.min(1, 2 * (1.001 - best));
      }
    }
    return unlikeACopy / Math.sqrt(1 + evidence);
  }

  public byte[] toBytes() {
    return ENVELOPE.wrap(
        1,
        out -> {
          out.writeLong(digest);
          out.writeByte(views.size());
          for (RandomFeatures view : views) {
            view.write(out);
          }
        });
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws InputException if the bytes are damaged or of another version
   */
  public static LineageCodes fromBytes(byte[] bytes) {
    return ENVELOPE.unwrap(
        bytes,
        (version, in) -> {
          long digest = in.readLong();
          List<RandomFeatures> views = new ArrayList<>();
          for (int left = in.readUnsignedByte(); left > 0; left--) {
            views.add(RandomFeatures.read(in));
          }
          return new LineageCodes(digest, views);
        });
  }
}

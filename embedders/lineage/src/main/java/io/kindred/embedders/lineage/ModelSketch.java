package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.sketch.SketchContents;
import io.kindred.embedders.lineage.sketch.SketchFormat;
import io.kindred.embedders.lineage.sketch.Sketcher;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.HexFormat;

/**
 * A digest of all of a model's values and a bounded sample of its layers: enough to verify its
 * lineage after the file is gone. It stays under 300 KB whatever the model's size. Immutable.
 */
public final class ModelSketch {
  private final SketchContents contents;

  private ModelSketch(SketchContents contents) {
    this.contents = contents;
  }

  /**
   * Streams through a checkpoint.
   *
   * @throws InputException if it has no weights, or a weight is NaN or infinite
   */
  public static ModelSketch of(Checkpoint checkpoint) {
    return new ModelSketch(Sketcher.sketch(checkpoint));
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws InputException if the bytes are damaged or of another version
   */
  public static ModelSketch fromBytes(byte[] bytes) {
    return new ModelSketch(SketchFormat.read(bytes));
  }

  public byte[] toBytes() {
    return SketchFormat.write(contents);
  }

  /**
   * A hexadecimal digest of the values, whatever the format, the layout, and the names and order of
   * the tensors. Permuting neurons changes it. It guards against accident, not against forgery.
   */
  public String digest() {
    return HexFormat.of().formatHex(contents.digest());
  }

  /** The number of values in floating-point tensors and in whole-number matrices. */
  public long parameters() {
    return contents.parameters();
  }

  /** The number of those tensors. */
  public int tensors() {
    return contents.tensors();
  }

  SketchContents contents() {
    return contents;
  }
}

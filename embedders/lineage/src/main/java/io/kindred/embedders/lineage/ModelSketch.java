package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.sketch.Envelope;
import io.kindred.embedders.lineage.sketch.Scans;
import io.kindred.embedders.lineage.sketch.SketchContents;
import io.kindred.embedders.lineage.sketch.SketchFormat;
import io.kindred.embedders.lineage.sketch.Sketcher;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.InventoryFormat;
import io.kindred.embedders.lineage.trace.Tracer;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Enough of a model to verify its lineage after the file is gone: a bounded sample of its layers
 * and, from format 2 on, a trace of every tensor. Immutable.
 */
public final class ModelSketch {
  /** The body is a {@link SketchFormat}, which in version 2 an {@link InventoryFormat} follows. */
  private static final Envelope ENVELOPE = new Envelope("model sketch", 0x4B534B54, 2);

  private final SketchContents contents;
  private final Optional<Inventory> inventory;

  private ModelSketch(SketchContents contents, Optional<Inventory> inventory) {
    this.contents = contents;
    this.inventory = inventory;
  }

  /**
   * Streams through a checkpoint.
   *
   * @throws InputException if it has no weights, or a weight is NaN or infinite
   */
  public static ModelSketch of(Checkpoint checkpoint) {
    Scans scans = new Scans(checkpoint);
    // Tracing reads each tensor twice in a row, so a model larger than memory leaves the disk once.
    Inventory inventory = Tracer.inventory(checkpoint, scans);
    return new ModelSketch(Sketcher.sketch(checkpoint, scans), Optional.of(inventory));
  }

  /** The sketch that format 1 would have kept of a checkpoint. */
  static ModelSketch samplesOf(Checkpoint checkpoint) {
    return new ModelSketch(Sketcher.sketch(checkpoint, new Scans(checkpoint)), Optional.empty());
  }

  /**
   * Reads what {@link #toBytes} wrote, in this release or an earlier one.
   *
   * @throws InputException if the bytes are damaged or of a later version
   */
  public static ModelSketch fromBytes(byte[] bytes) {
    return ENVELOPE.unwrap(
        bytes,
        (version, in) ->
            new ModelSketch(
                SketchFormat.read(in),
                version == 1 ? Optional.empty() : Optional.of(InventoryFormat.read(in))));
  }

  public byte[] toBytes() {
    return ENVELOPE.wrap(
        inventory.isPresent() ? 2 : 1,
        out -> {
          SketchFormat.write(contents, out);
          if (inventory.isPresent()) {
            InventoryFormat.write(inventory.get(), out);
          }
        });
  }

  /**
   * A hexadecimal digest of the distinct weight tensors, whatever the format and their names and
   * order. Permuting neurons changes it. It guards against accident, not against forgery.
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

  /** The traces of all tensors; a sketch of format 1 has none. */
  public Optional<Inventory> inventory() {
    return inventory;
  }

  /** The sketch that format 1 would have kept. */
  public ModelSketch samplesOnly() {
    return new ModelSketch(contents, Optional.empty());
  }

  SketchContents contents() {
    return contents;
  }
}

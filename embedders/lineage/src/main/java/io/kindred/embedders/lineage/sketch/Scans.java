package io.kindred.embedders.lineage.sketch;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.IdentityHashMap;

/** Scans each tensor of a checkpoint once, however often it is asked for. Not thread-safe. */
public final class Scans {
  private final TensorScan.Scanner scanner;
  private final IdentityHashMap<StoredTensor, TensorScan> known = new IdentityHashMap<>();

  public Scans(Checkpoint checkpoint) {
    scanner = new TensorScan.Scanner(checkpoint.source());
  }

  /**
   * The tensor's scan.
   *
   * @throws InputException if it holds weights that are not finite
   */
  public TensorScan of(StoredTensor tensor) {
    return known.computeIfAbsent(tensor, t -> scanner.scan(t, Layout.of(t.shape())));
  }
}

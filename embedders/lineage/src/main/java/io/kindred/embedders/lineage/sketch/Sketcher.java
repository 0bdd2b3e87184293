package io.kindred.embedders.lineage.sketch;

import io.kindred.storage.InputException;
import io.kindred.storage.Sha256;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.packed.UnpackedTensor;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a checkpoint once for its digest, and the layers that it samples a few times more. */
public final class Sketcher {
  private static final int MAX_VECTORS = 512;
  private static final int MAX_NAME = 120;
  private static final int CORNER_ROWS = 64;
  private static final int FOLDED_WIDTH = 16;
  private static final float[] NO_ZERO_POINTS = {};

  private final Checkpoint checkpoint;
  private final Map<String, StoredTensor> byName = new HashMap<>();
  private final List<LayerSource> matrices = new ArrayList<>();
  private final List<LayerSource> foldedVectors = new ArrayList<>();
  private final List<SketchContents.Vector> vectors = new ArrayList<>();
  private final Set<Long> digests = new HashSet<>();
  private long parameters;
  private int tensors;

  private Sketcher(Checkpoint checkpoint) {
    this.checkpoint = checkpoint;
    checkpoint.tensors().forEach(tensor -> byName.put(tensor.name(), tensor));
  }

  /**
   * Sketches a checkpoint.
   *
   * @throws InputException if it has no weights, or weights that are not finite
   */
  public static SketchContents sketch(Checkpoint checkpoint, Scans scans) {
    return new Sketcher(checkpoint).run(scans);
  }

  /** The end of a name, as much as a sketch keeps. */
  public static String shorten(String name) {
    return name.substring(Math.max(0, name.length() - MAX_NAME));
  }

  /** Wider whole numbers are indices, or words that pack several weights. */
  public static boolean holdsWeights(StoredTensor tensor) {
    return tensor.kind() == StoredTensor.Kind.FLOAT
        || (tensor.dtype().matches("[iu](4|8|16)") && !Layout.of(tensor.shape()).isVector());
  }

  private SketchContents run(Scans scans) {
    for (StoredTensor tensor : checkpoint.tensors()) {
      if (counts(tensor)) {
        add(tensor, Layout.of(tensor.shape()), scans.of(tensor));
      }
    }
    if (tensors == 0) {
      throw new InputException(checkpoint.source(), "holds no weights, so it has no lineage");
    }
    List<SampledLayer> layers = sample(Adapters.merge(checkpoint, matrices));
    if (layers.isEmpty()) {
      layers = sample(foldedVectors);
    }
    vectors.sort(
        Comparator.comparingLong(SketchContents.Vector::length)
            .thenComparingDouble(SketchContents.Vector::meanSize)
            .reversed());
    return new SketchContents(
        digest(scans),
        parameters,
        tensors,
        layers,
        List.copyOf(vectors.subList(0, Math.min(MAX_VECTORS, vectors.size()))));
  }

  /** Whole-number vectors are mostly counters and shapes, which vary with the format. */
  private static boolean counts(StoredTensor tensor) {
    return tensor.size() > 0
        && (tensor.kind() == StoredTensor.Kind.FLOAT || !Layout.of(tensor.shape()).isVector());
  }

  private void add(StoredTensor tensor, Layout layout, TensorScan scan) {
    parameters += layout.size();
    tensors++;
    // Tied weights are stored once by some formats and twice by others, so repeats count once.
    boolean first = digests.add(SplitMix64.mix(scan.digest()));
    if (!first || scan.meanSize() == 0) {
      return;
    }
    if (!layout.isVector()) {
      if (holdsWeights(tensor)) {
        matrices.add(source(tensor, layout, scan));
      }
    } else if (layout.size() > 1 && scan.peakedness() > 1 + 1e-9) {
      vectors.add(new SketchContents.Vector(layout.size(), (float) scan.meanSize()));
      if (layout.size() >= 2 * FOLDED_WIDTH) {
        int width = layout.size() < 1024 ? FOLDED_WIDTH : 4 * FOLDED_WIDTH;
        foldedVectors.add(source(tensor, new Layout(layout.size() / width, width, 1, false), scan));
      }
    }
  }

  private LayerSource source(StoredTensor tensor, Layout layout, TensorScan scan) {
    return new LayerSource(
        tensor.name(),
        layout,
        tensor.dtype(),
        /* adapter= */ false,
        scan.peakedness(),
        () -> new TensorPlane(tensor, layout, zeroPoints(tensor, layout, scan)));
  }

  private float[] zeroPoints(StoredTensor tensor, Layout layout, TensorScan scan) {
    if (tensor.kind() == StoredTensor.Kind.FLOAT) {
      return NO_ZERO_POINTS;
    }
    StoredTensor stated = byName.get(tensor.name().replaceFirst("_quantized$", "") + "_zero_point");
    if (stated != null
        && stated.size() <= 1 << 20
        && (stated.size() == 1
            || stated.size() == layout.rows()
            || stated.size() == layout.columns())) {
      return stated.toFloats();
    }
    // Weights centre on zero, so the mean of unsigned levels is close to the level of zero.
    return tensor.dtype().startsWith("u")
        ? new float[] {(float) Math.rint(scan.meanSize())}
        : NO_ZERO_POINTS;
  }

  private static List<SampledLayer> sample(List<LayerSource> sources) {
    LayerBudget choice = LayerBudget.among(sources);
    List<SampledLayer> layers = new ArrayList<>();
    for (LayerSource source : choice.chosen()) {
      Plane plane = source.plane().get();
      float[][] corner = Formulas.corner(plane, CORNER_ROWS);
      if (!Formulas.fill(corner)) {

        SampledLayer.Origin origin =
            new SampledLayer.Origin(
                shorten(source.name()),
                source.layout().taps(),
                Precision.of(source.dtype(), corner),
                source.adapter(),
                choice.thinned().contains(source.shapeClass()));
        LayerSampler.sample(plane, source.layout(), origin, choice.allowance())
            .ifPresent(layers::add);
      }
    }
    return List.copyOf(layers);
  }

  /**
   * Packed weights enter as they are stored, so that a file has the digest that format 1 gave it.
   */
  private byte[] digest(Scans scans) {
    long[] distinct =
        UnpackedTensor.asStored(checkpoint.tensors()).stream()
            .filter(Sketcher::counts)
            .mapToLong(tensor -> SplitMix64.mix(scans.of(tensor).digest()))
            .distinct()
            .sorted()
            .toArray();
    ByteBuffer sorted = ByteBuffer.allocate(Long.BYTES * distinct.length);
    sorted.asLongBuffer().put(distinct);
    return Sha256.start().digest(sorted.array());
  }
}

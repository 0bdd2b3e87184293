package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.sketch.Adapters;
import io.kindred.embedders.lineage.sketch.Balance;
import io.kindred.embedders.lineage.sketch.Formulas;
import io.kindred.embedders.lineage.sketch.Layout;
import io.kindred.embedders.lineage.sketch.Plane;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.sketch.Scans;
import io.kindred.embedders.lineage.sketch.Sketcher;
import io.kindred.embedders.lineage.sketch.TensorPlane;
import io.kindred.embedders.lineage.sketch.TensorScan;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.ModelFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes the inventory of a checkpoint. */
public final class Tracer {
  /** Whole-number vectors up to this long are shapes, paddings and counters. */
  private static final int LONGEST_BOOKKEEPING = 8;

  private static final int LONGEST_REASON = 200;
  private static final int MOST_BASES = 32;

  private final Checkpoint checkpoint;
  private final Scans scans;
  private final Detail detail;

  private Tracer(Checkpoint checkpoint, Scans scans, Detail detail) {
    this.checkpoint = checkpoint;
    this.scans = scans;
    this.detail = detail;
  }

  /** Traces every tensor but those that only keep the books of a file's format. */
  public static Inventory inventory(Checkpoint checkpoint, Scans scans) {
    List<StoredTensor> tensors =
        checkpoint.tensors().stream().filter(t -> t.size() > 0 && !isBookkeeping(t)).toList();
    List<LoraPair> pairs = Adapters.pairs(checkpoint);
    Set<String> untraced = new HashSet<>();
    checkpoint.unread().forEach(part -> untraced.add(part.name()));
    pairs.forEach(pair -> untraced.addAll(List.of(pair.up().name(), pair.down().name())));
    List<StoredTensor> parts =
        tensors.stream()
            .filter(tensor -> !untraced.contains(tensor.name()))
            .flatMap(tensor -> parts(tensor, scans).stream())
            .toList();
    long matrices = parts.stream().filter(part -> !Layout.of(part.shape()).isVector()).count();
    long values = parts.stream().mapToLong(StoredTensor::size).sum();
    Tracer tracer = new Tracer(checkpoint, scans, Detail.of(matrices + pairs.size(), values));
    List<Trace> traces =
        Stream.concat(pairs.stream().map(tracer::trace), parts.stream().map(tracer::trace))
            .toList();
    return new Inventory(
        tensors.stream().mapToLong(tracer::digest).sum(),
        traces,
        tracer.unread(),
        tracer.statedBases());
  }

  /** A mask stays whole. A plain tensor is not scanned here, but just before it is traced. */
  private static List<StoredTensor> parts(StoredTensor tensor, Scans scans) {
    List<StoredTensor> whole = List.of(tensor);
    List<StoredTensor> parts = Parts.of(tensor);
    return parts.equals(whole) || scans.of(tensor).mask() ? whole : parts;
  }

  /** Counters, shapes and lists of positions come and go with the format. */
  private static boolean isBookkeeping(StoredTensor tensor) {
    if (tensor.kind() == StoredTensor.Kind.FLOAT || !Layout.of(tensor.shape()).isVector()) {
      return false;
    }
    if (tensor.size() <= LONGEST_BOOKKEEPING || tensor.size() > 1 << 20) {
      return tensor.size() <= LONGEST_BOOKKEEPING;
    }
    float[] values = tensor.toFloats();
    float step = values[1] - values[0];
    return (step == 0 || step == 1)
        && IntStream.range(1, values.length).allMatch(i -> values[i] - values[i - 1] == step);
  }

  private long digest(StoredTensor tensor) {
    return SplitMix64.mix(scans.of(tensor).digest());
  }

  private List<Inventory.Unread> unread() {
    Map<String, StoredTensor> packed = new HashMap<>();
    checkpoint.tensors().forEach(tensor -> packed.put(tensor.name(), tensor));
    boolean allPacked = checkpoint.unread().stream().allMatch(u -> packed.containsKey(u.name()));
    long files = allPacked ? 0 : ModelFiles.digest(checkpoint).orElse(0);
    return checkpoint.unread().stream()
        .map(
            part ->
                new Inventory.Unread(
                    Sketcher.shorten(part.name()),
                    part.reason().substring(0, Math.min(LONGEST_REASON, part.reason().length())),
                    part.size(),
                    Optional.ofNullable(packed.get(part.name())).map(this::digest).orElse(files)))
        .toList();
  }

  private List<String> statedBases() {
    Object stated = checkpoint.attributes().asMap().get("stated_base");
    Stream<?> names = stated instanceof List<?> list ? list.stream() : Stream.ofNullable(stated);
    return names.limit(MOST_BASES).map(name -> Sketcher.shorten(name.toString())).toList();
  }

  private Trace trace(LoraPair pair) {
    return UpdateTracer.trace(pair, digest(pair.up()) + digest(pair.down()), detail);
  }

  private Trace trace(StoredTensor tensor) {
    Layout layout = Layout.of(tensor.shape());
    TensorScan scan = scans.of(tensor);
    if (scan.mask()) {
      return digestOnly(tensor, layout, Trace.Role.BUFFER);
    }
    Plane plane = new TensorPlane(tensor, layout, new float[0]);
    float[][] corner = Formulas.corner(plane, detail.patches() ? 64 : 12);
    boolean buffer = scan.meanSize() == 0 || isFormula(corner, layout, scan);
    if (!Sketcher.holdsWeights(tensor)) {
      return digestOnly(tensor, layout, buffer ? Trace.Role.BUFFER : Trace.Role.OPAQUE);
    }
    FoldingPass pass = new FoldingPass(tensor, layout, scan.meanSize(), detail);
    Trace.Side rows = pass.rowSide();
    Trace.Side columns = pass.columnSide();
    if (detail.balanced() && !layout.isVector()) {
      Balance balance = Balance.of(Plane.forManyPasses(plane));
      rows = new Trace.Side(rows.angles(), Extremes.of(balance.rowKeys()));
      columns = new Trace.Side(columns.angles(), Extremes.of(balance.columnKeys()));
    }
    Patch patch = detail.patches() && !layout.isVector() ? patch(tensor, layout) : Patch.NONE;
    return new Trace(
        Sketcher.shorten(tensor.name()),
        buffer ? Trace.Role.BUFFER : Trace.Role.WEIGHT,
        layout.rows(),
        layout.columns(),
        layout.taps(),
        tensor.dtype(),
        patch.hasFewLevels() ? Precision.FEWER_BITS : Precision.of(tensor.dtype(), corner),
        digest(tensor),
        pass.fold(),
        patch,
        rows,
        columns);
  }

  /** Gains that training left near 1 look like a line, so a vector must also rise or fall. */
  private static boolean isFormula(float[][] corner, Layout layout, TensorScan scan) {
    if (!layout.isVector()) {
      return Formulas.fill(corner);
    }
    float[] line = corner[0];
    if (line.length <= LONGEST_BOOKKEEPING
        && IntStream.range(0, line.length).allMatch(i -> line[i] * 4 % 1 == 0)) {
      // An operator's settings, such as the factors of a resize.
      return true;
    }
    boolean rises = IntStream.range(1, line.length).allMatch(i -> line[i] >= line[i - 1]);
    boolean falls = IntStream.range(1, line.length).allMatch(i -> line[i] <= line[i - 1]);
    boolean constant = rises && falls;
    return constant ? scan.peakedness() < 1 + 1e-9 : (rises || falls) && Formulas.fill(corner);
  }

  private Trace digestOnly(StoredTensor tensor, Layout layout, Trace.Role role) {
    return new Trace(
        Sketcher.shorten(tensor.name()),
        role,
        layout.rows(),
        layout.columns(),
        layout.taps(),
        tensor.dtype(),
        Precision.SINGLE,
        digest(tensor),
        Fold.NONE,
        Patch.NONE,
        Trace.Side.BLANK,
        Trace.Side.BLANK);
  }

  /** Of a kernel, the patch takes the central tap. */
  private static Patch patch(StoredTensor tensor, Layout layout) {
    int columns = (int) Math.min(Patch.SIDE, layout.columns());
    float[][] values = new float[(int) Math.min(Patch.SIDE, layout.rows())][columns];
    int tap = layout.taps() / 2;
    int step = layout.tapsFirst() ? 1 : layout.taps();
    float[] line = new float[(columns - 1) * step + 1];
    for (int r = 0; r < values.length; r++) {
      long cell =
          (Patch.start(layout.rows()) + r) * layout.columns() + Patch.start(layout.columns());
      long from =
          layout.tapsFirst() ? tap * layout.rows() * layout.columns() + cell : cell * step + tap;
      tensor.read(from, line, 0, line.length);
      for (int c = 0; c < columns; c++) {
        values[r][c] = line[c * step];
      }
    }
    return Patch.of(values);
  }
}

package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.sketch.Precision;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored form of an inventory.
 *
 * <pre>
 * inventory: digest:i64  count:u8 statedBase:utf*  count:i32 unread*  count:i32 trace*
 * unread:    name:utf  reason:utf  size:i64  digest:i64
 * trace:     name:utf  role:u8  rows:i64  columns:i64  taps:u16  dtype:utf  precision:u8
 *            digest:i64  fold  patch  rows:side  columns:side
 * fold:      period:u8  rows:u8  columns:u8  unit:f64  cell:i16*
 * patch:     rows:u8  columns:u8  cell:bf16*
 * side:      count:u16 cosine:i8*  count:u8 top:f32*  spread:f32
 * </pre>
 */
public final class InventoryFormat {
  private static final List<Trace.Role> ROLES =
      List.of(Trace.Role.WEIGHT, Trace.Role.UPDATE, Trace.Role.BUFFER, Trace.Role.OPAQUE);
  private static final List<Precision> PRECISIONS =
      List.of(
          Precision.DOUBLE,
          Precision.SINGLE,
          Precision.HALF,
          Precision.BFLOAT,
          Precision.EIGHT_BITS,
          Precision.FEWER_BITS);

  private InventoryFormat() {}

  public static void write(Inventory inventory, DataOutputStream out) throws IOException {
    out.writeLong(inventory.digest());
    out.writeByte(inventory.statedBases().size());
    for (String name : inventory.statedBases()) {
      out.writeUTF(name);
    }
    out.writeInt(inventory.unread().size());
    for (Inventory.Unread unread : inventory.unread()) {
      out.writeUTF(unread.name());
      out.writeUTF(unread.reason());
      out.writeLong(unread.size());
      out.writeLong(unread.digest());
    }
    out.writeInt(inventory.traces().size());
    for (Trace trace : inventory.traces()) {
      write(trace, out);
    }
  }

  private static void write(Trace trace, DataOutputStream out) throws IOException {
    out.writeUTF(trace.name());
    out.writeByte(ROLES.indexOf(trace.role()));
    out.writeLong(trace.rows());
    out.writeLong(trace.columns());
    out.writeShort(trace.taps());
    out.writeUTF(trace.dtype());
    out.writeByte(PRECISIONS.indexOf(trace.precision()));
    out.writeLong(trace.digest());
    out.writeByte(trace.fold().period());
    out.writeByte(trace.fold().rows());
    out.writeByte(trace.fold().columns());
    out.writeDouble(trace.fold().unit());
    write(trace.fold().cells(), out);
    out.writeByte(trace.patch().rows());
    out.writeByte(trace.patch().columns());
    write(trace.patch().cells(), out);
    for (Trace.Side side : List.of(trace.rowSide(), trace.columnSide())) {
      out.writeShort(side.angles().count());
      out.write(side.angles().cosines());
      out.writeByte(side.extremes().top().length);
      for (float value : side.extremes().top()) {
        out.writeFloat(value);
      }
      out.writeFloat(side.extremes().spread());
    }
  }

  private static void write(short[] cells, DataOutputStream out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * cells.length);
    bytes.asShortBuffer().put(cells);
    out.write(bytes.array());
  }

  public static Inventory read(DataInputStream in) throws IOException {
    long digest = in.readLong();
    List<String> statedBases = new ArrayList<>();
    for (int left = in.readUnsignedByte(); left > 0; left--) {
      statedBases.add(in.readUTF());
    }
    List<Inventory.Unread> unread = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      unread.add(new Inventory.Unread(in.readUTF(), in.readUTF(), in.readLong(), in.readLong()));
    }
    List<Trace> traces = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      traces.add(checked(readTrace(in)));
    }
    return new Inventory(digest, traces, unread, statedBases);
  }

  /** Comparisons rely on the fold and the patch being those of a tensor of the stated shape. */
  private static Trace checked(Trace trace) {
    Fold fold = trace.fold();
    Patch patch = trace.patch();
    boolean foldFits =
        trace.hasFold()
            ? Integer.bitCount(fold.period()) == 1
                && covers(trace, fold.period(), fold.rows(), fold.columns())
            : !trace.isLearned() && fold.period() == Fold.NONE.period();
    boolean patchFits =
        patch.rows() + patch.columns() == 0
            || covers(trace, Patch.SIDE, patch.rows(), patch.columns());
    if (trace.rows() < 1 || trace.columns() < 1 || !foldFits || !patchFits) {
      throw new IllegalArgumentException(
          "what it keeps of a tensor does not fit that tensor's shape");
    }
    return trace;
  }

  private static boolean covers(Trace trace, int side, int rows, int columns) {
    return rows == Math.min(side, trace.rows()) && columns == Math.min(side, trace.columns());
  }

  private static Trace readTrace(DataInputStream in) throws IOException {
    return new Trace(
        in.readUTF(),
        ROLES.get(in.readUnsignedByte()),
        in.readLong(),
        in.readLong(),
        in.readUnsignedShort(),
        in.readUTF(),
        PRECISIONS.get(in.readUnsignedByte()),
        in.readLong(),
        readFold(in),
        readPatch(in),
        readSide(in),
        readSide(in));
  }

  private static Fold readFold(DataInputStream in) throws IOException {
    int period = in.readUnsignedByte();
    int rows = in.readUnsignedByte();
    int columns = in.readUnsignedByte();
    return new Fold(period, rows, columns, in.readDouble(), readCells(rows * columns, in));
  }

  private static Patch readPatch(DataInputStream in) throws IOException {
    int rows = in.readUnsignedByte();
    int columns = in.readUnsignedByte();
    return new Patch(rows, columns, readCells(rows * columns, in));
  }

  private static short[] readCells(int count, DataInputStream in) throws IOException {
    byte[] bytes = new byte[Short.BYTES * count];
    in.readFully(bytes);
    short[] cells = new short[count];
    ByteBuffer.wrap(bytes).asShortBuffer().get(cells);
    return cells;
  }

  private static Trace.Side readSide(DataInputStream in) throws IOException {
    byte[] cosines = new byte[in.readUnsignedShort()];
    in.readFully(cosines);
    float[] top = new float[in.readUnsignedByte()];
    for (int i = 0; i < top.length; i++) {
      top[i] = in.readFloat();
    }
    return new Trace.Side(new Angles(cosines), new Extremes(top, in.readFloat()));
  }
}

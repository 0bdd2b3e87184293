package io.kindred.embedders.lineage.sketch;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored form of a sketch's samples.
 *
 * <pre>
 * body:   digest:32 bytes    parameters:i64  tensors:i32
 *         layerCount:u16 layer*  vectorCount:u16 (length:i64 meanSize:f32)*
 * layer:  name:utf  taps:u16  precision:utf  adapter:u8  thinned:u8  rows:side  columns:side
 *         keptTaps:u16  cells:i8*
 * side:   length:i64  live:i32  count:u16  neuron*
 * neuron: index:i32  roles:u8  scale:bf16  signature:i16*5
 * </pre>
 */
public final class SketchFormat {

  private static final int DIGEST_BYTES = 32;

  private SketchFormat() {}

  /** A scale as it will be read back, so that a stored sketch compares as a fresh one does. */
  static float roundScale(float scale) {
    return Float.intBitsToFloat((Float.floatToIntBits(scale) + 0x8000) & 0xFFFF0000);
  }

  public static void write(SketchContents contents, DataOutputStream out) throws IOException {
    out.write(contents.digest());

    out.writeLong(contents.parameters());
    out.writeInt(contents.tensors());
    out.writeShort(contents.layers().size());
    for (SampledLayer layer : contents.layers()) {
      writeLayer(layer, out);
    }
    out.writeShort(contents.vectors().size());
    for (SketchContents.Vector vector : contents.vectors()) {
      out.writeLong(vector.length());
      out.writeFloat(vector.meanSize());
    }
  }

  private static void writeLayer(SampledLayer layer, DataOutputStream out) throws IOException {
    SampledLayer.Origin origin = layer.origin();
    out.writeUTF(origin.name());
    out.writeShort(origin.taps());
    out.writeUTF(origin.precision().name());
    out.writeBoolean(origin.adapter());
    out.writeBoolean(origin.thinned());
    for (KeptNeurons side : List.of(layer.rows(), layer.columns())) {
      out.writeLong(side.length());
      out.writeInt(side.live());
      out.writeShort(side.count());
      for (int i = 0; i < side.count(); i++) {
        out.writeInt(side.indices()[i]);
        out.writeByte(side.roles()[i]);
        out.writeShort(Float.floatToIntBits(side.scales()[i]) >>> 16);
        for (int wave = 0; wave < KeptNeurons.SIGNATURE; wave++) {
          out.writeShort(side.signatures()[i * KeptNeurons.SIGNATURE + wave]);
        }
      }
    }
    out.writeShort(layer.keptTaps());
    out.write(layer.cells());
  }

  public static SketchContents read(DataInputStream in) throws IOException {
    byte[] digest = new byte[DIGEST_BYTES];
    in.readFully(digest);

    long parameters = in.readLong();
    int tensors = in.readInt();
    List<SampledLayer> layers = new ArrayList<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      layers.add(readLayer(in));
    }
    List<SketchContents.Vector> vectors = new ArrayList<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      vectors.add(new SketchContents.Vector(in.readLong(), in.readFloat()));
    }
    return new SketchContents(
        digest, parameters, tensors, List.copyOf(layers), List.copyOf(vectors));
  }

  private static SampledLayer readLayer(DataInputStream in) throws IOException {
    SampledLayer.Origin origin =
        new SampledLayer.Origin(
            in.readUTF(),
            in.readUnsignedShort(),
            Precision.valueOf(in.readUTF()),
            in.readBoolean(),
            in.readBoolean());
    KeptNeurons rows = readSide(in);
    KeptNeurons columns = readSide(in);
    long count = (long) rows.count() * columns.count() * in.readUnsignedShort();
    if (count == 0 || count > in.available()) {
      throw new EOFException();
    }
    byte[] cells = new byte[(int) count];
    in.readFully(cells);
    return new SampledLayer(origin, rows, columns, cells);
  }

  private static KeptNeurons readSide(DataInputStream in) throws IOException {
    long length = in.readLong();
    int live = in.readInt();
    int count = in.readUnsignedShort();
    KeptNeurons side = KeptNeurons.blank(length, live, new int[count]);
    for (int i = 0; i < count; i++) {
      side.indices()[i] = in.readInt();
      side.roles()[i] = in.readByte();
      side.scales()[i] = Float.intBitsToFloat(in.readUnsignedShort() << 16);
      for (int wave = 0; wave < KeptNeurons.SIGNATURE; wave++) {
        side.signatures()[i * KeptNeurons.SIGNATURE + wave] = in.readShort();
      }
    }
    return side;
  }
}

package io.kindred.embedders.fingerprint;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.ByteSink;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * All of a model's fingerprints: that of an adapter's updates, or else those of its weights and, if
 * it can be run, of its outputs. They take at most 33 KB whatever the model's size.
 *
 * <pre>
 * byte version, varint count, each {@link Signature}, each one's values as bytes, string remark
 * </pre>
 *
 * @param remark why a model that is no adapter was not run, or what was assumed to run it
 */
public record Fingerprints(List<Fingerprint> all, String remark) {
  /** Raise it with any change to the bytes, or to how a fingerprint is taken. */
  private static final int VERSION = 1;

  /** Reads a bounded sample of a model's weights, or all of an adapter's factors in pieces. */
  public static Fingerprints of(Checkpoint checkpoint) {
    List<Fingerprint> all = new ArrayList<>();
    String remark = "";
    List<LoraPair> pairs = LoraAdapter.pairs(checkpoint);
    if (pairs.isEmpty()) {
      WeightSketch.of(checkpoint).ifPresent(all::add);
      try {
        BlackBox network = BlackBox.of(checkpoint);
        all.add(OutputSketch.of(network));
        remark = String.join("; ", network.assumptions());
      } catch (KindredException e) {
        remark =
            e instanceof InputException named ? named.reason() : String.valueOf(e.getMessage());
        remark = remark.replaceFirst("^it cannot be run: ", "");
      }
    } else {
      all.add(UpdateSketch.of(checkpoint, pairs));
    }
    if (all.removeIf(each -> !CountSketch.isFinite(each.values()))) {
      remark = "its values are not finite, or so large that their sums overflow";
    }
    return new Fingerprints(List.copyOf(all), remark);
  }

  public Optional<Fingerprint> on(Basis basis) {
    return all.stream().filter(each -> each.basis() == basis).findFirst();
  }

  public byte[] toBytes() {
    ByteSink out = header(signatures());
    for (Fingerprint each : all) {
      ByteBuffer packed = ByteBuffer.allocate(each.values().length * Float.BYTES);
      packed.asFloatBuffer().put(each.values());
      out.writeBytes(packed.array());
    }
    out.writeString(remark);
    return out.toArray();
  }

  public List<Signature> signatures() {
    return all.stream().map(Fingerprint::signature).toList();
  }

  /** The start of {@link #toBytes}, which is all that {@link #readSignatures} needs. */
  public static byte[] writeSignatures(List<Signature> signatures) {
    return header(signatures).toArray();
  }

  private static ByteSink header(List<Signature> signatures) {
    ByteSink out = new ByteSink(256);
    out.writeByte(VERSION);
    out.writeVarLong(signatures.size());
    signatures.forEach(each -> each.write(out));
    return out;
  }

  /** Reads {@link #toBytes}. */
  public static Fingerprints read(byte[] bytes, int offset) {
    ByteCursor in = new ByteCursor().reset(bytes, offset);
    List<Fingerprint> all = new ArrayList<>();
    for (Signature signature : readSignatures(in)) {
      byte[] packed = in.readBytes();
      float[] values = new float[packed.length / Float.BYTES];
      ByteBuffer.wrap(packed).asFloatBuffer().get(values);
      boolean fits =
          signature.basis() == Basis.OUTPUTS
              ? values.length > 0 && values.length <= CountSketch.WIDTH
              : values.length == CountSketch.WIDTH;
      if (!fits) {
        throw new KindredException("a stored fingerprint has " + values.length + " values");
      }
      all.add(new Fingerprint(signature, values));
    }
    return new Fingerprints(all, in.readString());
  }

  public static List<Signature> readSignatures(byte[] bytes, int offset) {
    return readSignatures(new ByteCursor().reset(bytes, offset));
  }

  private static List<Signature> readSignatures(ByteCursor in) {
    int version = in.readByte();
    if (version != VERSION) {
      throw new KindredException(
          "a model's fingerprints have version %d, and this release reads %d; upgrade Kindred"
              .formatted(version, VERSION));
    }
    List<Signature> signatures = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      signatures.add(Signature.read(in));
    }
    return signatures;
  }
}

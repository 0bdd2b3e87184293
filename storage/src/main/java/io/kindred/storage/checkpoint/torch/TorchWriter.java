package io.kindred.storage.checkpoint.torch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Scratch;
import io.kindred.storage.checkpoint.binary.TensorOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Writes a state dictionary that {@code torch.load} reads, even with {@code weights_only=True}.
 * Floats are written as float32 and integers as int64, in a zip archive of uncompressed entries:
 *
 * <pre>
 * archive/data.pkl  a protocol 2 pickle of an OrderedDict from names to tensors
 * archive/data/N    the values of tensor N, little-endian and row-major
 * archive/version   "3"
 * </pre>
 */
public final class TorchWriter {
  /** Fixed, so that the same model always gives the same bytes. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private static final String EMPTY_ORDERED_DICT = "ccollections\nOrderedDict\n)R";

  private TorchWriter() {}

  /** Writes the tensors under their names, in this order. */
  public static void write(Path file, List<? extends StoredTensor> tensors) {
    TensorOutput.requireDistinctNames(tensors);
    archive(file, tensors, entry -> pickle(tensors, new DataOutputStream(entry)));
  }

  /** Writes one tensor without a name, as {@code torch.save(tensor, file)} does. */
  public static void writeTensor(Path file, StoredTensor tensor) {
    archive(
        file,
        List.of(tensor),
        entry -> {
          DataOutputStream out = new DataOutputStream(entry);
          out.writeShort(0x8002); // PROTO 2
          tensor(out, tensor, 0);
          out.write('.'); // STOP
        });
  }

  private static void archive(
      Path file, List<? extends StoredTensor> tensors, Scratch.Content pickle) {
    TensorOutput.replace(
        file,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            store(zip, "data.pkl", pickle);
            for (int key = 0; key < tensors.size(); key++) {
              StoredTensor tensor = tensors.get(key);
              ScalarType type = TensorOutput.typeFor(tensor, ScalarType.F32);
              store(zip, "data/" + key, entry -> TensorOutput.writeValues(tensor, type, entry));
            }
            store(zip, "version", entry -> entry.write("3\n".getBytes(UTF_8)));
          }
        });
  }

  /** An uncompressed entry states its size and checksum first, so its content is made twice. */
  private static void store(ZipOutputStream zip, String name, Scratch.Content content)
      throws IOException {
    Counter counter = new Counter();
    CRC32 checksum = new CRC32();
    content.writeTo(new CheckedOutputStream(counter, checksum));
    ZipEntry entry = new ZipEntry("archive/" + name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(counter.bytes);
    entry.setCrc(checksum.getValue());
    entry.setTimeLocal(ENTRY_TIME);
    zip.putNextEntry(entry);
    content.writeTo(zip);
    zip.closeEntry();
  }

  private static void pickle(List<? extends StoredTensor> tensors, DataOutputStream out)
      throws IOException {
    out.writeShort(0x8002); // PROTO 2
    out.writeBytes(EMPTY_ORDERED_DICT + "(");
    for (int key = 0; key < tensors.size(); key++) {
      text(out, tensors.get(key).name());
      tensor(out, tensors.get(key), key);
    }
    out.writeBytes("u."); // SETITEMS, STOP
  }

  private static void tensor(DataOutputStream out, StoredTensor tensor, int key)
      throws IOException {
    boolean whole = tensor.kind() == StoredTensor.Kind.INTEGER;
    out.writeBytes("ctorch._utils\n_rebuild_tensor_v2\n((");
    text(out, "storage");
    out.writeBytes(whole ? "ctorch\nLongStorage\n" : "ctorch\nFloatStorage\n");
    text(out, Integer.toString(key));
    text(out, "cpu");
    number(out, tensor.size());
    out.writeBytes("tQ"); // TUPLE, BINPERSID
    number(out, 0);
    tuple(out, tensor.shape());
    tuple(out, DenseTensor.rowMajorStrides(tensor.shape()));
    out.write(0x89); // NEWFALSE, for requires_grad
    out.writeBytes(EMPTY_ORDERED_DICT + "tR"); // no hooks; TUPLE, REDUCE
  }

  private static void text(DataOutputStream out, String text) throws IOException {
    byte[] encoded = text.getBytes(UTF_8);
    out.write('X'); // BINUNICODE
    out.writeInt(Integer.reverseBytes(encoded.length));
    out.write(encoded);
  }

  private static void number(DataOutputStream out, long value) throws IOException {
    out.writeShort(0x8a08); // LONG1 of eight bytes
    out.writeLong(Long.reverseBytes(value));
  }

  private static void tuple(DataOutputStream out, long[] values) throws IOException {
    out.write('(');
    for (long value : values) {
      number(out, value);
    }
    out.write('t');
  }

  private static final class Counter extends OutputStream {
    private long bytes;

    @Override
    public void write(int value) {
      bytes++;
    }

    @Override
    public void write(byte[] values, int offset, int length) {
      bytes += length;
    }
  }
}

package io.kindred.storage.checkpoint.keras;

import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.dataset.NoParent;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.DataSpaceMessage;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Scratch;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.List;
import java.util.Optional;

/** Turns HDF5 datasets into tensors. Contiguous ones, which Keras writes, stay in the file. */
final class HdfDatasets {
  private static final long MAX_UNPACKED_BYTES = 128 << 20;
  private static final int NULL_DATASPACE = 2;

  private final Bytes file;
  private final HdfTree tree;
  private final Scratch scratch;
  private final List<Checkpoint.Unread> unread;
  private long unpackable;

  HdfDatasets(Bytes file, HdfTree tree, List<Checkpoint.Unread> unread) {
    this.unread = unread;
    this.file = file;
    this.tree = tree;
    this.scratch = new Scratch(file.place());
    this.unpackable = (1 << 24) + 64 * file.length();
  }

  static boolean isDataset(ObjectHeader object) {
    return object.hasMessageOfType(DataSpaceMessage.class);
  }

  /** The tensor, if the dataset holds real numbers. */
  Optional<StoredTensor> tensor(String name, ObjectHeader object) {
    Dataset dataset = DatasetLoader.createDataset(tree.storage(), object, name, NoParent.INSTANCE);
    TensorHeader header = TensorHeader.of(file.place(), name, dataset.getDimensionsAsLong());
    int space = object.getMessageOfType(DataSpaceMessage.class).getDataSpace().getType();
    if (header.size() == 0 || space == NULL_DATASPACE) {
      return Optional.empty();
    }
    // h5py stores a complex number as a pair of floats.
    if (dataset.getDataType() instanceof CompoundDataType pair
        && pair.getMembers().stream()
            .allMatch(part -> part.getDataType() instanceof FloatingPoint)) {
      unread.add(header.asComplex());
    }
    ByteOrder order =
        dataset.getDataType() instanceof OrderedDataType ordered
            ? ordered.getByteOrder()
            : ByteOrder.LITTLE_ENDIAN;
    return scalarType(dataset.getDataType(), object)
        .map(
            type -> DenseTensor.rowMajor(header, type, values(dataset, header, type).order(order)));
  }

  private Optional<ScalarType> scalarType(DataType type, ObjectHeader object) {
    int bits = 8 * type.getSize();
    if (type instanceof FloatingPoint floating) {
      return ScalarType.named(bits == 16 && floating.getExponentSize() == 8 ? "BF16" : "F" + bits);
    }
    if (type instanceof FixedPoint integer) {
      return ScalarType.named((integer.isSigned() ? "I" : "U") + bits);
    }
    // Keras stores bfloat16 as opaque bytes, and says so in an attribute.
    boolean bfloat = bits == 16 && tree.strings(object, "dtype").contains("bfloat16");
    return bfloat ? Optional.of(ScalarType.BF16) : Optional.empty();
  }

  private Bytes values(Dataset dataset, TensorHeader header, ScalarType type) {
    if (dataset instanceof ContiguousDataset contiguous) {
      if (contiguous.getDataAddress() == Constants.UNDEFINED_ADDRESS) {
        throw file.error("the values of " + header.what() + " are not in the file");
      }
      return file.from(contiguous.getDataAddress());
    }
    long size = header.size() * type.width();
    double chunkSize = type.width();
    if (dataset instanceof ChunkedDataset chunked) {
      for (int extent : chunked.getChunkDimensions()) {
        chunkSize *= (double) Integer.toUnsignedLong(extent);
      }
    }
    unpackable -= size;
    if (unpackable < 0) {
      throw file.error(header.what() + " claims more than the file holds");
    }
    if (size > MAX_UNPACKED_BYTES || chunkSize > MAX_UNPACKED_BYTES / 8.0) {
      throw file.error(
          header.what()
              + " is too large to be read in chunks; run 'h5repack -l CONTI' on the file");
    }
    ByteBuffer values = ((DatasetBase) dataset).getDataBuffer();
    return scratch.store(size, out -> Channels.newChannel(out).write(values));
  }
}

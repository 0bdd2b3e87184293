package io.kindred.storage.checkpoint.tflite;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockTensor;
import io.kindred.storage.checkpoint.binary.BlockType;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.packed.Grouping;
import io.kindred.storage.checkpoint.packed.PackingException;
import io.kindred.storage.checkpoint.packed.ReshapedTensor;
import io.kindred.storage.checkpoint.packed.Scaling;
import io.kindred.storage.checkpoint.packed.TransposedTensor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/** A TFLite model. Its weights are the tensors of its subgraphs that have a filled buffer. */
public final class TfliteFormat implements CheckpointFormat {
  // Fields of schema.fbs, as TABLE_FIELD.
  private static final int MODEL_OPERATOR_CODES = 1;
  private static final int MODEL_SUBGRAPHS = 2;
  private static final int MODEL_BUFFERS = 4;
  private static final int OPERATOR_CODE_CUSTOM = 1;
  private static final int SUBGRAPH_TENSORS = 0;
  private static final int TENSOR_SHAPE = 0;
  private static final int TENSOR_TYPE = 1;
  private static final int TENSOR_BUFFER = 2;
  private static final int TENSOR_NAME = 3;
  private static final int TENSOR_QUANTIZATION = 4;
  private static final int TENSOR_SPARSITY = 6;
  private static final int TENSOR_EXTERNAL_BUFFER = 10;
  private static final int QUANTIZATION_SCALE = 2;
  private static final int QUANTIZATION_ZERO_POINT = 3;
  private static final int QUANTIZATION_DETAILS_TYPE = 4;
  private static final int QUANTIZATION_AXIS = 6;
  private static final int BUFFER_DATA = 0;
  private static final int BUFFER_OFFSET = 1;
  private static final int BUFFER_SIZE = 2;

  private static final Map<Long, ScalarType> TYPES =
      Map.of(
          0L,
          ScalarType.F32,
          1L,
          ScalarType.F16,
          2L,
          ScalarType.I32,
          3L,
          ScalarType.U8,
          4L,
          ScalarType.I64,
          7L,
          ScalarType.I16,
          9L,
          ScalarType.I8,
          10L,
          ScalarType.F64,
          18L,
          ScalarType.BF16);
  private static final Map<Long, BlockType> FOUR_BIT = Map.of(17L, BlockType.I4, 20L, BlockType.U4);

  /** Strings, booleans, resources and variants. */
  private static final Set<Long> NO_NUMBERS = Set.of(5L, 6L, 13L, 14L);

  private static final Set<Long> COMPLEX = Set.of(8L, 11L);

  @Override
  public boolean recognises(Bytes content) {
    String head = content.head(8);
    return head.startsWith("TFL3", 4) && head.charAt(3) == 0;
  }

  @Override
  public boolean isLastResort() {
    return true;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    FlatTable model = FlatTable.root(content);
    List<FlatTable> buffers = model.tables(MODEL_BUFFERS, "the list of buffers");
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    Set<String> names = new HashSet<>();
    int count = 0;
    for (FlatTable subgraph : model.tables(MODEL_SUBGRAPHS, "the list of subgraphs")) {
      for (FlatTable tensor : subgraph.tables(SUBGRAPH_TENSORS, "a list of tensors")) {
        TensorHeader.requireFew(content.place(), ++count);
        Bytes data = data(tensor, buffers);
        if (data.length() == 0 && tensor.number(TENSOR_EXTERNAL_BUFFER, 4) == 0) {
          continue;
        }
        // Names may be stripped, or repeated by another subgraph.
        String name = tensor.vector(TENSOR_NAME, 1, "a tensor's name").text();
        TensorHeader header =
            header(!name.isEmpty() && names.add(name) ? name : name + "#" + count, tensor);
        try {
          weight(header, tensor, data).map(TfliteFormat::channelsFirst).ifPresent(tensors::add);
        } catch (PackingException e) {
          unread.add(new Checkpoint.Unread(header.name(), e.reason(), header.size()));
        }
      }
    }
    for (FlatTable operator : model.tables(MODEL_OPERATOR_CODES, "the list of operators")) {
      String custom = operator.vector(OPERATOR_CODE_CUSTOM, 1, "an operator's name").head(32);
      if (custom.matches("edgetpu-custom-op|ethos-u")) {
        unread.add(
            new Checkpoint.Unread(custom, "it is compiled for an accelerator", content.length()));
      }
    }
    TensorHeader.requireBacked(content.place(), tensors, content.length());
    return new Checkpoint(
        content.place(), "tflite", tensors, Metadata.EMPTY, () -> {}, Optional::empty, unread);
  }

  /**
   * Kernels are stored as [out, height, width, in], and depthwise ones as [1, height, width, out].
   * No other format does that and the shape cannot show it, so they get the order of PyTorch and
   * ONNX.
   */
  private static StoredTensor channelsFirst(StoredTensor tensor) {
    long[] shape = tensor.shape();
    if (shape.length != 4 || tensor.kind() != StoredTensor.Kind.FLOAT) {
      return tensor;
    }
    StoredTensor turned =
        new TransposedTensor(new ReshapedTensor(tensor, shape[0], shape[1] * shape[2], shape[3]));
    return shape[0] == 1
        ? new ReshapedTensor(turned, shape[3], 1, shape[1], shape[2])
        : new ReshapedTensor(turned, shape[0], shape[3], shape[1], shape[2]);
  }

  private static Bytes data(FlatTable tensor, List<FlatTable> buffers) {
    long index = tensor.number(TENSOR_BUFFER, 4);
    if (index >= buffers.size()) {
      throw tensor
          .file()
          .error("damaged: the tensor at byte " + tensor.start() + " has no buffer " + index);
    }
    FlatTable buffer = buffers.get((int) index);
    // A model of over 2 GB keeps its values behind the FlatBuffer.
    long offset = buffer.number(BUFFER_OFFSET, 8);
    return offset > 1
        ? tensor.file().slice(offset, buffer.number(BUFFER_SIZE, 8), "buffer " + index)
        : buffer.vector(BUFFER_DATA, 1, "buffer " + index);
  }

  private static TensorHeader header(String name, FlatTable tensor) {
    Bytes sizes = tensor.vector(TENSOR_SHAPE, 4, "a tensor's shape");
    long rank = Math.min(sizes.length() / 4, TensorHeader.MAX_RANK + 1);
    return TensorHeader.of(
        sizes.place(),
        name,
        LongStream.range(0, rank).map(axis -> (int) sizes.u32(4 * axis)).toArray());
  }

  private static Optional<StoredTensor> weight(TensorHeader header, FlatTable tensor, Bytes data) {
    long code = tensor.number(TENSOR_TYPE, 1);
    if (NO_NUMBERS.contains(code) || header.size() == 0) {
      return Optional.empty();
    }
    PackingException.require(!COMPLEX.contains(code), header.asComplex().reason());
    PackingException.require(data.length() > 0, "its values are in another file");
    PackingException.require(
        tensor.table(TENSOR_SPARSITY).isEmpty(), "it is stored as a sparse tensor");
    PackingException.require(
        TYPES.containsKey(code) || FOUR_BIT.containsKey(code),
        "the unsupported TFLite type " + code);
    ScalarType type = TYPES.get(code);
    StoredTensor stored =
        type != null
            ? DenseTensor.rowMajor(header, type, data)
            : new BlockTensor(header, requireNonNull(FOUR_BIT.get(code)), data);
    if (stored.kind() == StoredTensor.Kind.FLOAT) {
      return Optional.of(stored);
    }
    // Wide whole numbers without a scale are the shapes, axes and paddings of operators.
    return tensor
        .table(TENSOR_QUANTIZATION)
        .flatMap(parameters -> dequantise(stored, parameters))
        .or(() -> Optional.of(stored).filter(plain -> !plain.dtype().matches("i32|i64")));
  }

  private static Optional<StoredTensor> dequantise(StoredTensor codes, FlatTable parameters) {
    PackingException.require(
        parameters.number(QUANTIZATION_DETAILS_TYPE, 1) == 0,
        "it is quantised in blocks, or in a custom way");
    StoredTensor scales = numbers(parameters, QUANTIZATION_SCALE, ScalarType.F32);
    StoredTensor zeroPoints = numbers(parameters, QUANTIZATION_ZERO_POINT, ScalarType.I64);
    if (scales.size() == 0) {
      return Optional.empty();
    }
    // Some converters give a bias the axis of its kernel.
    long axis = codes.shape().length == 1 ? 0 : parameters.number(QUANTIZATION_AXIS, 4);
    return Optional.of(
        Scaling.of(Grouping.channels(codes.shape(), axis, scales.size()), scales)
            .zeroAt(zeroPoints.size() == 0 ? null : zeroPoints)
            .apply(codes.name(), "q" + codes.dtype().substring(1) + "_tflite", codes));
  }

  private static StoredTensor numbers(FlatTable table, int field, ScalarType type) {
    Bytes values = table.vector(field, type.width(), "a tensor's scales");
    return DenseTensor.rowMajor(
        TensorHeader.of(values.place(), "scales", values.length() / type.width()), type, values);
  }
}

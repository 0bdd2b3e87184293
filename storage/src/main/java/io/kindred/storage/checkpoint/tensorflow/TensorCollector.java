package io.kindred.storage.checkpoint.tensorflow;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.onnx.ProtoMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gathers the tensors of a TensorFlow model, whose messages all start with a type and a shape. */
final class TensorCollector {
  private static final int DTYPE = 1;
  private static final int SHAPE = 2;
  private static final int SHAPE_DIM = 2;
  private static final int DIM_SIZE = 1;

  private static final Map<Long, ScalarType> TYPES =
      Map.of(
          1L,
          ScalarType.F32,
          2L,
          ScalarType.F64,
          3L,
          ScalarType.I32,
          4L,
          ScalarType.U8,
          5L,
          ScalarType.I16,
          6L,
          ScalarType.I8,
          9L,
          ScalarType.I64,
          14L,
          ScalarType.BF16,
          19L,
          ScalarType.F16);

  /** Strings, booleans, resources and variants. */
  private static final Set<Long> NO_NUMBERS = Set.of(7L, 10L, 20L, 21L);

  private static final Set<Long> COMPLEX = Set.of(8L, 18L);

  private final List<StoredTensor> tensors = new ArrayList<>();
  private final List<Checkpoint.Unread> unread = new ArrayList<>();

  /** The message's type; nothing if it is no real number, or unknown and so unread. */
  Optional<ScalarType> type(TensorHeader header, ProtoMessage message) {
    long code = message.integer(DTYPE);
    if (COMPLEX.contains(code)) {
      unread.add(header.asComplex());
    } else if (!TYPES.containsKey(code) && !NO_NUMBERS.contains(code)) {
      leaveOut(header, "the unsupported TensorFlow type " + code);
    }
    return Optional.ofNullable(TYPES.get(code));
  }

  TensorHeader header(String name, ProtoMessage message) {
    String place = message.bytes().place();
    TensorHeader.requireFew(place, tensors.size() + unread.size());
    return TensorHeader.of(
        place,
        name,
        message.message(SHAPE).stream()
            .flatMap(shape -> shape.messages(SHAPE_DIM).stream())
            .mapToLong(dim -> dim.integer(DIM_SIZE))
            .toArray());
  }

  void add(StoredTensor tensor) {
    tensors.add(tensor);
  }

  void leaveOut(TensorHeader header, String reason) {
    unread.add(new Checkpoint.Unread(header.name(), reason, header.size()));
  }

  /** The model, whose values lie in so many bytes. */
  Checkpoint toCheckpoint(String place, long bytes) {
    TensorHeader.requireBacked(place, tensors, bytes);
    return new Checkpoint(
        place, "tensorflow", tensors, Metadata.EMPTY, () -> {}, Optional::empty, unread);
  }
}

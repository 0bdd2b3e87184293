package io.kindred.storage.checkpoint.torch;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.packed.Grouping;
import io.kindred.storage.checkpoint.packed.PackingException;
import io.kindred.storage.checkpoint.packed.Scaling;
import io.kindred.storage.checkpoint.pickle.CallArguments;
import io.kindred.storage.checkpoint.pickle.NumpyArrays;
import io.kindred.storage.checkpoint.pickle.PickledModel;
import io.kindred.storage.checkpoint.pickle.PyObject;
import io.kindred.storage.checkpoint.pickle.TensorDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Turns the pickled calls that would rebuild tensors into views of their storages. */
final class TorchTensors implements TensorDecoder {
  private static final String UTILS = "torch._utils._rebuild_";
  private static final String SPARSE = UTILS + "sparse_tensor";
  private static final String QUANTISED = UTILS + "qtensor";
  private static final String TYPED = UTILS + "tensor_v3";
  private static final String FROM_NUMPY = UTILS + "device_tensor_from_numpy";
  private static final Set<String> DENSE =
      Set.of(UTILS + "tensor", UTILS + "tensor_v2", TYPED, QUANTISED);

  /** Calls whose first argument is the tensor. The last is how one is saved from a TPU. */
  private static final Set<String> PARAMETERS =
      Set.of(
          UTILS + "parameter",
          UTILS + "parameter_with_state",
          "torch.nn.parameter.Parameter",
          UTILS + "device_tensor_from_cpu_tensor");

  private static final Set<String> SUBCLASSES =
      Set.of("torch._tensor._rebuild_from_type", "torch._tensor._rebuild_from_type_v2");
  private static final int MAX_WRAPPERS = 8;
  private static final int MAX_SPARSE_PARTS = 5;

  private final String place;
  private final Function<String, Bytes> storages;
  private final NumpyArrays arrays;
  private final Map<String, Long> storageBytes = new HashMap<>();
  private final List<Checkpoint.Unread> unread = new ArrayList<>();

  private TorchTensors(String place, Function<String, Bytes> storages) {
    this.place = place;
    this.storages = storages;
    this.arrays = new NumpyArrays(place);
  }

  /** The model in a pickle, given its storages by key. */
  static PickledModel model(Bytes file, Object pickle, Function<String, Bytes> storages) {
    String place = file.place();
    TorchTensors decoder = new TorchTensors(place, storages);
    PickledModel model = PickledModel.in(place, "", pickle, List.of(decoder, decoder.arrays));
    long unpacked = decoder.storageBytes.values().stream().mapToLong(Long::longValue).sum();
    TensorHeader.requireBacked(place, model.tensors(), Math.max(file.length(), unpacked));
    return model;
  }

  @Override
  public List<Checkpoint.Unread> unread() {
    return unread;
  }

  @Override
  public boolean accepts(PyObject object) {
    String type = object.type();
    return type.startsWith(UTILS) || PARAMETERS.contains(type) || SUBCLASSES.contains(type);
  }

  @Override
  public List<StoredTensor> decode(String name, PyObject object) {
    Call call = unwrap(name, object);
    if (call.function().equals(FROM_NUMPY)) {
      return arrays.decode(name, call.fields().object(0));
    }
    if (!call.function().equals(SPARSE)) {
      return dense(name, call).stream().toList();
    }
    // (layout, (indices..., values, size...)): the values come last among the tensors.
    List<Object> parts =
        call.fields().tuple(1).values().stream()
            .limit(MAX_SPARSE_PARTS)
            .filter(part -> part instanceof PyObject tensor && accepts(tensor))
            .toList();
    CallArguments tensors = new CallArguments(place, call.fields().what(), parts);
    return dense(name + ".values", unwrap(name, tensors.object(Math.max(0, parts.size() - 1))))
        .stream()
        .toList();
  }

  private record Call(String function, CallArguments fields) {}

  private Call unwrap(String name, PyObject object) {
    String what = "tensor '" + name + "'";
    Call call = new Call(object.type(), new CallArguments(place, what, object.arguments()));
    for (int depth = 0; depth < MAX_WRAPPERS; depth++) {
      if (PARAMETERS.contains(call.function())) {
        PyObject data = call.fields().object(0);
        call = new Call(data.type(), new CallArguments(place, what, data.arguments()));
      } else if (SUBCLASSES.contains(call.function())) {
        call = new Call(call.fields().text(0), call.fields().tuple(2));
      } else {
        return call;
      }
    }
    throw call.fields().damaged();
  }

  private Optional<StoredTensor> dense(String name, Call call) {
    if (call.function().equals(UTILS + "meta_tensor_no_storage")) {
      throw new InputException(place, call.fields().what() + " is a meta tensor, without values");
    }
    Optional<StoredTensor> view = view(name, call);
    return call.function().equals(QUANTISED)
        ? view.map(integers -> dequantise(integers, call.fields().tuple(4)))
        : view;
  }

  /** The arguments start with (storage, offset, shape, strides). */
  private Optional<StoredTensor> view(String name, Call call) {
    CallArguments fields = call.fields();
    if (!DENSE.contains(call.function())) {
      throw new InputException(
          place, fields.what() + " is saved in an unsupported way, by '" + call.function() + "'");
    }
    StorageReference storage = StorageReference.of(place, fields.object(0));
    TorchType type =
        call.function().equals(TYPED) ? TorchType.named(place, fields.text(6)) : storage.type();
    TensorHeader header = TensorHeader.of(place, name, fields.numbers(2));
    if (type.isComplex()) {
      unread.add(header.asComplex());
    }
    ScalarType scalar = type.scalar();
    if (scalar == null || header.size() == 0) {
      return Optional.empty();
    }
    Bytes data = storages.apply(storage.key());
    storageBytes.put(storage.key(), data.length());
    double offset = ((double) storage.viewOffset() + (double) fields.number(1)) * type.width();
    return Optional.of(
        DenseTensor.strided(header, scalar, data.from((long) offset), fields.numbers(3)));
  }

  /** The parameters are (scheme, scale, zero point), or (scheme, scales, zero points, axis). */
  private StoredTensor dequantise(StoredTensor integers, CallArguments parameters) {
    StoredTensor scales = channelValues(parameters, 1);
    StoredTensor zeroPoints = channelValues(parameters, 2);
    long axis = parameters.values().size() > 3 ? parameters.number(3) : 0;
    try {
      return Scaling.of(Grouping.channels(integers.shape(), axis, scales.size()), scales)
          .zeroAt(zeroPoints)
          .apply(integers.name(), "q" + integers.dtype(), integers);
    } catch (PackingException e) {
      throw parameters.damaged();
    }
  }

  private StoredTensor channelValues(CallArguments parameters, int index) {
    Object value = parameters.get(index);
    if (value instanceof PyObject tensor && accepts(tensor)) {
      return view("scale", unwrap("scale", tensor)).orElseThrow(parameters::damaged);
    }
    if (value instanceof Number number) {
      return new ArrayTensor("scale", new long[0], new float[] {number.floatValue()});
    }
    throw parameters.damaged();
  }
}

package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.NumpyDtype;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Pickled NumPy arrays. */
public final class NumpyArrays implements TensorDecoder {
  private final String place;
  private final List<Checkpoint.Unread> unread = new ArrayList<>();
  private final IdentityHashMap<PyObject, Bytes> decodedText = new IdentityHashMap<>();

  public NumpyArrays(String place) {
    this.place = place;
  }

  /** The members of an array of Python objects; none for anything else. */
  static List<Object> members(PyObject object) {
    List<Object> state = PyObject.itemsOf(object.state());
    return isArray(object) && state.size() == 5 ? PyObject.itemsOf(state.get(4)) : List.of();
  }

  private static boolean isArray(PyObject object) {
    return object.type().startsWith("numpy.") && object.type().endsWith("multiarray._reconstruct");
  }

  private static boolean isBuffer(PyObject object) {
    return object.type().startsWith("numpy.") && object.type().endsWith("numeric._frombuffer");
  }

  @Override
  public boolean accepts(PyObject object) {
    return isBuffer(object) || (isArray(object) && members(object).isEmpty());
  }

  @Override
  public List<StoredTensor> decode(String name, PyObject object) {
    String what = "array '" + name + "'";
    // A buffer is (data, dtype, shape, order); a state is (version, shape, dtype, fortran, data).
    boolean buffer = isBuffer(object);
    CallArguments fields =
        new CallArguments(
            place, what, buffer ? object.arguments() : PyObject.itemsOf(object.state()));
    NumpyDtype dtype = dtype(fields.object(buffer ? 1 : 2), what);
    TensorHeader header = TensorHeader.of(place, name, fields.numbers(buffer ? 2 : 1));
    dtype.unread(header).ifPresent(unread::add);
    if (dtype.type() == null || header.size() == 0) {
      return List.of();
    }
    Object order = fields.get(3);
    boolean fortran = order.equals("F") || order.equals(true) || order.equals(1L);
    return dtype.tensor(header, data(fields, buffer ? 0 : 4), fortran).stream().toList();
  }

  @Override
  public List<Checkpoint.Unread> unread() {
    return unread;
  }

  private NumpyDtype dtype(PyObject dtype, String what) {
    String order = new CallArguments(place, what, PyObject.itemsOf(dtype.state())).text(1);
    return NumpyDtype.parse(order + new CallArguments(place, what, dtype.arguments()).text(0));
  }

  private Bytes data(CallArguments fields, int index) {
    if (fields.get(index) instanceof Bytes bytes) {
      return bytes;
    }
    // Protocol 2 has no bytes, so Python 3 spells them as Latin-1 text.
    PyObject call = fields.object(index);
    String text = new CallArguments(place, fields.what(), call.arguments()).text(0);
    return decodedText.computeIfAbsent(
        call, key -> Bytes.of(place, text.getBytes(StandardCharsets.ISO_8859_1)));
  }
}

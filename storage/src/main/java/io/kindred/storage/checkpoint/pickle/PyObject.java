package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Any pickled value other than a number, a boolean, text or bytes: a record of how Python would
 * have built it. Compared by identity, since pickles may be cyclic.
 */
public final class PyObject {
  /** The type of a class or function itself, whose one argument is its dotted name. */
  static final String GLOBAL = "<global>";

  /** The type of a reference to data outside the pickle, whose arguments identify it. */
  public static final String PERSISTENT = "<persistent>";

  static final String SEQUENCE = "<sequence>";
  static final String DICT = "<dict>";
  static final String NONE = "<none>";

  private final String type;
  private final List<Object> arguments;
  private final List<Object> items = new ArrayList<>();
  private final Map<Object, Object> entries = new LinkedHashMap<>();
  private @Nullable Object state;

  PyObject(String type, List<Object> arguments) {
    this.type = type;
    this.arguments = arguments;
  }

  /** The dotted name of the class or function that would have been called. */
  public String type() {
    return type;
  }

  /** What it would have been called with. */
  public List<Object> arguments() {
    return arguments;
  }

  /** The members of a tuple, list or set. */
  public List<Object> items() {
    return items;
  }

  /** The entries of a dictionary. */
  public Map<Object, Object> entries() {
    return entries;
  }

  /** What {@code __setstate__} would have got: usually a dictionary of the attributes. */
  public @Nullable Object state() {
    return state;
  }

  void setState(Object newState) {
    state = newState;
  }

  /** The members of a value; none if it is no sequence. */
  public static List<Object> itemsOf(@Nullable Object value) {
    return value instanceof PyObject object ? object.items : List.of();
  }

  /** The entries of a value; none if it is no dictionary. */
  public static Map<Object, Object> entriesOf(@Nullable Object value) {
    return value instanceof PyObject object ? object.entries : Map.of();
  }

  /** Text, or the name of a class or function; empty for anything else. */
  public static String textOf(@Nullable Object value) {
    if (value instanceof PyObject object && object.type.equals(GLOBAL)) {
      return (String) object.arguments.get(0);
    }
    if (value instanceof Bytes bytes && bytes.length() <= TensorHeader.MAX_NAME) {
      // Python 2 pickles its strings as bytes.
      return bytes.text();
    }
    return value instanceof String text ? text : "";
  }
}

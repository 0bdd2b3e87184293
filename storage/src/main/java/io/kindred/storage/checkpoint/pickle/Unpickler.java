package io.kindred.storage.checkpoint.pickle;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Parses the binary pickle protocols, 1 to 5, into longs, doubles, booleans, strings, {@link Bytes}
 * and {@link PyObject}s. Unlike a general unpickler it calls nothing, does not recurse, leaves byte
 * strings in the file, and bounds the memory that it takes.
 */
public final class Unpickler {
  private static final int OBJECT_BYTES = 128;
  private static final int ENTRY_BYTES = 64;
  private static final int STOP = '.';

  private final ByteReader in;
  private final PickleStack stack;
  private final List<PyObject> references = new ArrayList<>();
  private final PyObject none = new PyObject(PyObject.NONE, List.of());

  public Unpickler(ByteReader in) {
    this.in = in;
    this.stack = new PickleStack(in);
  }

  /** Reads one pickle, and leaves the cursor just after it. */
  public Object load() {
    for (int opcode = in.u8(); opcode != STOP; opcode = in.u8()) {
      if (!(readScalar(opcode) || readContainer(opcode) || readObject(opcode) || steer(opcode))) {
        throw stack.damaged("has the unsupported opcode 0x" + Integer.toHexString(opcode));
      }
    }
    return stack.pop();
  }

  /** The {@link PyObject#PERSISTENT} objects met so far. */
  public List<PyObject> references() {
    return references;
  }

  private boolean readScalar(int opcode) {
    Object value =
        switch (opcode) {
          case 'N' -> none; // NONE
          case 0x88 -> true; // NEWTRUE
          case 0x89 -> false; // NEWFALSE
          case 'K' -> (long) in.u8(); // BININT1
          case 'M' -> (long) in.u16(); // BININT2
          case 'J' -> (long) (int) in.u32(); // BININT
          case 'I', 'L' -> decimal(in.line()); // INT, LONG
          case 0x8a -> integer(bytes(in.u8())); // LONG1
          case 0x8b -> integer(bytes(in.u32())); // LONG4
          case 'G' -> Double.longBitsToDouble(Long.reverseBytes(in.i64())); // BINFLOAT
          case 0x8c -> text(in.u8()); // SHORT_BINUNICODE
          case 'X' -> text(in.u32()); // BINUNICODE
          case 0x8d -> text(in.i64()); // BINUNICODE8
          case 'C', 'U' -> bytes(in.u8()); // SHORT_BINBYTES, SHORT_BINSTRING
          case 'B', 'T' -> bytes(in.u32()); // BINBYTES, BINSTRING
          case 0x8e, 0x96 -> bytes(in.i64()); // BINBYTES8, BYTEARRAY8
          default -> null;
        };
    if (value != null) {
      stack.push(value);
    }
    return value != null;
  }

  private boolean readContainer(int opcode) {
    switch (opcode) {
      case ')', ']', 0x8f -> pushSequence(List.of()); // EMPTY_TUPLE, EMPTY_LIST, EMPTY_SET
      case 0x85, 0x86, 0x87 -> pushSequence(stack.pop(opcode - 0x84)); // TUPLE1 to TUPLE3
      case 't', 'l', 0x91 -> pushSequence(stack.popToMark()); // TUPLE, LIST, FROZENSET
      case 'a' -> append(stack.pop(1)); // APPEND
      case 'e', 0x90 -> append(stack.popToMark()); // APPENDS, ADDITEMS
      case '}' -> push(PyObject.DICT, List.of()); // EMPTY_DICT
      case 's' -> put(stack.pop(2)); // SETITEM
      case 'u' -> put(stack.popToMark()); // SETITEMS
      case 'd' -> { // DICT
        List<Object> pairs = stack.popToMark();
        push(PyObject.DICT, List.of());
        put(pairs);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean readObject(int opcode) {
    switch (opcode) {
      case 'c' -> pushGlobal(List.of(in.line(), in.line())); // GLOBAL
      case 0x93 -> pushGlobal(stack.pop(2)); // STACK_GLOBAL
      case 'R', 0x81 -> pushCall(stack.pop(2)); // REDUCE, NEWOBJ
      case 0x92 -> pushCall(stack.pop(3)); // NEWOBJ_EX
      case 'o' -> push(PyObject.DICT, stack.popToMark()); // OBJ, an old-style instance
      case 'b' -> { // BUILD
        Object state = stack.pop();
        stack.peekObject().setState(state);
      }
      case 'Q' -> { // BINPERSID
        List<Object> id = PyObject.itemsOf(stack.pop());
        push(PyObject.PERSISTENT, id);
        references.add(stack.peekObject());
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean steer(int opcode) {
    switch (opcode) {
      case 0x80 -> in.take(1, "the pickle's protocol"); // PROTO
      case 0x95 -> in.take(8, "a pickle frame"); // FRAME
      case '(' -> stack.mark(); // MARK
      case '0' -> stack.discard(); // POP
      case '1' -> stack.popToMark(); // POP_MARK
      case '2' -> stack.push(stack.peek()); // DUP
      case 'q' -> stack.remember(in.u8()); // BINPUT
      case 'r' -> stack.remember(in.u32()); // LONG_BINPUT
      case 0x94 -> stack.rememberNext(); // MEMOIZE
      case 'h' -> stack.recall(in.u8()); // BINGET
      case 'j' -> stack.recall(in.u32()); // LONG_BINGET
      default -> {
        return false;
      }
    }
    return true;
  }

  private void push(String type, List<Object> arguments) {
    stack.charge(OBJECT_BYTES);
    stack.push(new PyObject(type, arguments));
  }

  private void pushSequence(List<Object> items) {
    push(PyObject.SEQUENCE, List.of());
    append(items);
  }

  private void pushGlobal(List<Object> moduleAndName) {
    String name =
        PyObject.textOf(moduleAndName.get(0)) + "." + PyObject.textOf(moduleAndName.get(1));
    stack.charge(2L * name.length());
    push(PyObject.GLOBAL, List.of(name));
  }

  private void pushCall(List<Object> call) {
    String callee = PyObject.textOf(call.get(0));
    List<Object> arguments = PyObject.itemsOf(call.get(1));
    if (callee.equals("collections.OrderedDict") && !arguments.isEmpty()) {
      // Python 2 passes the entries as a list of pairs.
      push(callee, List.of());
      PyObject.itemsOf(arguments.get(0)).forEach(pair -> put(PyObject.itemsOf(pair)));
    } else {
      push(callee.equals(PyObject.GLOBAL) ? "" : callee, arguments);
    }
  }

  private void append(List<Object> items) {
    stack.peekObject().items().addAll(items);
  }

  private void put(List<Object> pairs) {
    if (pairs.size() % 2 != 0) {
      throw stack.damaged("has a key without a value");
    }
    stack.charge((pairs.size() / 2 + 1L) * ENTRY_BYTES);
    Map<Object, Object> entries = stack.peekObject().entries();
    for (int i = 0; i < pairs.size(); i += 2) {
      Object key = pairs.get(i);
      if (key instanceof Bytes) {
        String text = PyObject.textOf(key);
        stack.charge(2L * text.length());
        key = text;
      }
      entries.put(key, pairs.get(i + 1));
    }
  }

  private Bytes bytes(long length) {
    stack.charge(ENTRY_BYTES);
    return in.take(length, "a pickled value");
  }

  private String text(long length) {
    Bytes encoded = bytes(length);
    stack.charge(2 * length);
    return new String(encoded.toArray(), UTF_8);
  }

  /** Numbers past 64 bits, such as seeds, are of no use here and read as None. */
  private Object integer(Bytes littleEndian) {
    if (littleEndian.length() > Long.BYTES) {
      return none;
    }
    byte[] digits = littleEndian.toArray();
    long value = digits.length > 0 && digits[digits.length - 1] < 0 ? -1 : 0;
    for (int i = digits.length - 1; i >= 0; i--) {
      value = (value << 8) | (digits[i] & 0xff);
    }
    return value;
  }

  private Object decimal(String line) {
    try {
      return Long.valueOf(line.replace("L", ""));
    } catch (NumberFormatException e) {
      return none;
    }
  }
}

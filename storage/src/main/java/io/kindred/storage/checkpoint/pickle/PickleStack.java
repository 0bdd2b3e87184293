package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.ByteReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The unpickler's stack, marks and memo, and its account of the heap that they take. */
final class PickleStack {
  private static final long MAX_HEAP_BYTES = 160L << 20;
  private static final int SLOT_BYTES = 24;
  private static final int MEMO_BYTES = 64;

  private final ByteReader in;
  private final List<Object> values = new ArrayList<>();
  private final Deque<Integer> marks = new ArrayDeque<>();
  private final Map<Long, Object> memo = new HashMap<>();
  private long heapBytes;

  PickleStack(ByteReader in) {
    this.in = in;
  }

  InputException damaged(String fault) {
    return in.error("damaged: its pickle " + fault + " at byte " + in.position());
  }

  /** Accounts for memory that is about to be taken. */
  void charge(long bytes) {
    heapBytes += bytes;
    if (heapBytes > MAX_HEAP_BYTES) {
      throw in.error("its pickle is too large: over " + (MAX_HEAP_BYTES >> 20) + " MB of objects");
    }
  }

  void push(Object value) {
    charge(SLOT_BYTES);
    values.add(value);
  }

  Object peek() {
    if (values.size() <= (marks.isEmpty() ? 0 : marks.element())) {
      throw damaged("lacks a value");
    }
    return values.get(values.size() - 1);
  }

  PyObject peekObject() {
    if (peek() instanceof PyObject object && !object.type().equals(PyObject.NONE)) {
      return object;
    }
    throw damaged("adds to something that is no container");
  }

  Object pop() {
    Object top = peek();
    values.remove(values.size() - 1);
    return top;
  }

  /** The top values, oldest first. */
  List<Object> pop(int count) {
    Object[] popped = new Object[count];
    for (int i = count - 1; i >= 0; i--) {
      popped[i] = pop();
    }
    return List.of(popped);
  }

  /** Drops the top value, or the mark that lies above it. */
  void discard() {
    if (!marks.isEmpty() && marks.element() == values.size()) {
      marks.pop();
    } else {
      pop();
    }
  }

  void mark() {
    charge(SLOT_BYTES);
    marks.push(values.size());
  }

  List<Object> popToMark() {
    if (marks.isEmpty()) {
      throw damaged("lacks a mark");
    }
    return pop(values.size() - marks.pop());
  }

  void remember(long key) {
    charge(MEMO_BYTES);
    memo.put(key, peek());
  }

  void rememberNext() {
    remember(memo.size());
  }

  void recall(long key) {
    Object value = memo.get(key);
    if (value == null) {
      throw damaged("refers to an unknown value");
    }
    push(value);
  }
}

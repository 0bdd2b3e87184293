package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.InputException;
import java.util.List;
import java.util.stream.IntStream;

/** The arguments of a pickled call, checked as they are taken. */
public record CallArguments(String place, String what, List<Object> values) {
  public Object get(int index) {
    if (index >= values.size()) {
      throw damaged();
    }
    return values.get(index);
  }

  public long number(int index) {
    if (get(index) instanceof Long number) {
      return number;
    }
    throw damaged();
  }

  public PyObject object(int index) {
    if (get(index) instanceof PyObject object) {
      return object;
    }
    throw damaged();
  }

  public String text(int index) {
    return PyObject.textOf(get(index));
  }

  /** The members of the tuple at this position. */
  public CallArguments tuple(int index) {
    return new CallArguments(place, what, object(index).items());
  }

  /** A shape or strides. */
  public long[] numbers(int index) {
    CallArguments tuple = tuple(index);
    return IntStream.range(0, tuple.values.size()).mapToLong(tuple::number).toArray();
  }

  public InputException damaged() {
    return new InputException(place, "damaged: the pickle does not describe " + what + " properly");
  }
}

package io.kindred.storage.checkpoint;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;
import java.util.Map;

/**
 * What a file says its model computes, in that format's own terms.
 *
 * @param inputs the sizes of each input, the batch axis first; 0 where a size is left open
 * @param operations each after those whose results it reads
 * @param constants the values that no operation computes, by name
 */
@PublicApi(Tier.ADVANCED)
public record OperationGraph(
    Map<String, List<Long>> inputs,
    List<Operation> operations,
    List<String> outputs,
    Map<String, StoredTensor> constants) {
  /**
   * An ONNX node, or a Keras layer, whose weights are its last inputs.
   *
   * @param inputs the empty name stands for an optional input that is absent
   * @param output its first result
   */
  public record Operation(
      String name, String type, List<String> inputs, String output, Metadata attributes) {
    public String text(String attribute, String fallback) {
      return attributes.asMap().getOrDefault(attribute, fallback).toString();
    }

    /** A number; true is 1 and false is 0. */
    public double number(String attribute, double fallback) {
      return number(attribute, attributes.asMap().getOrDefault(attribute, fallback));
    }

    /** A list of whole numbers, or one alone. */
    public int[] integers(String attribute, int... fallback) {
      Object value = attributes.asMap().get(attribute);
      if (value == null) {
        return fallback;
      }
      List<?> items = value instanceof List<?> list ? list : List.of(value);
      return items.stream().mapToInt(item -> (int) number(attribute, item)).toArray();
    }

    private static double number(String attribute, Object value) {
      if (value instanceof Boolean flag) {
        return flag ? 1 : 0;
      } else if (value instanceof Number number) {
        return number.doubleValue();
      }
      throw new IllegalArgumentException("its " + attribute + " is '" + value + "', not a number");
    }
  }
}

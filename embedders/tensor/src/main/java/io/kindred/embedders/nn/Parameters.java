package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A model's weights, by name. They export as plain arrays, which load on either device.
 *
 * <pre>{@code
 * Parameters fresh = Parameters.seeded(Device.ND4J, seed);
 * Mlp trained = new Mlp(fresh.scope("head"), 32, 64, 1);
 * ...
 * Mlp loaded = new Mlp(Parameters.load(Device.SIMD, fresh.export()).scope("head"), 32, 64, 1);
 * }</pre>
 */
@PublicApi(Tier.ADVANCED)
public final class Parameters {
  /** Supplies the first values of a parameter. */
  private interface Source {
    float[] values(String name, Initializer initializer, int[] shape);
  }

  private final Device device;
  private final Source source;
  private final Map<String, Parameter> declared;
  private final String prefix;

  private Parameters(Device device, Source source, Map<String, Parameter> declared, String prefix) {
    this.device = device;
    this.source = source;
    this.declared = declared;
    this.prefix = prefix;
  }

  /**
   * A store of new weights. Each depends on the seed and its name, not on what else is declared.
   */
  public static Parameters seeded(Device device, long seed) {
    Source draws =
        (name, initializer, shape) -> {
          // Random's first draws are alike for nearby seeds.
          Random random = new Random(SplitMix64.mix(SplitMix64.mix(seed) + name.hashCode()));
          float[] values = new float[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
          for (int i = 0; i < values.length; i++) {
            values[i] = initializer.draw(random);
          }
          return values;
        };
    return new Parameters(device, draws, new LinkedHashMap<>(), "");
  }

  /** A store whose parameters take their values from an {@link #export}. */
  public static Parameters load(Device device, List<? extends StoredTensor> weights) {
    Source stored = (name, initializer, shape) -> find(weights, name, shape);
    return new Parameters(device, stored, new LinkedHashMap<>(), "");
  }

  public Device device() {
    return device;
  }

  /** A view of the same store that puts {@code name} and a dot before the names it declares. */
  public Parameters scope(String name) {
    return new Parameters(device, source, declared, prefix + name + ".");
  }

  /**
   * Adds a parameter.
   *
   * @throws KindredException if the loaded weights lack it, or give it another shape
   */
  public Parameter declare(String name, Initializer initializer, int... shape) {
    String path = prefix + name;
    if (declared.containsKey(path)) {
      throw new IllegalArgumentException("parameter '" + path + "' is declared twice");
    }
    Parameter parameter =
        new Parameter(device, path, source.values(path, initializer, shape), shape);
    declared.put(path, parameter);
    return parameter;
  }

  /** Adds weights that are stored but get no gradient, such as running statistics. */
  public Parameter declareFixed(String name, Initializer initializer, int... shape) {
    Parameter parameter = declare(name, initializer, shape);
    parameter.freeze();
    return parameter;
  }

  /** The parameters in this scope, in the order declared. */
  public List<Parameter> all() {
    return declared.values().stream().filter(each -> each.name().startsWith(prefix)).toList();
  }

  /** Those of {@link #all} that gradients reach. */
  public List<Parameter> trained() {
    return all().stream().filter(each -> !each.isFrozen()).toList();
  }

  /** Whether every weight in this scope is a number. It copies them to the host. */
  public boolean areFinite() {
    return all().stream().allMatch(each -> areFinite(each.toFloats()));
  }

  public static boolean areFinite(float[] values) {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** The number of weights in this scope. */
  public long count() {
    return all().stream().mapToLong(Parameter::size).sum();
  }

  /** Copies this scope's weights to the host, under their full names. */
  public List<ArrayTensor> export() {
    return all().stream()
        .map(each -> new ArrayTensor(each.name(), widen(each.shape()), each.toFloats()))
        .toList();
  }

  /** Goes back to the values of an earlier {@link #export}. */
  public void restore(List<? extends StoredTensor> weights) {
    all().forEach(each -> each.assign(find(weights, each.name(), each.shape())));
  }

  private static float[] find(List<? extends StoredTensor> weights, String name, int[] shape) {
    StoredTensor stored =
        weights.stream()
            .filter(tensor -> tensor.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new KindredException("The stored weights lack '" + name + "'."));
    if (!Arrays.equals(stored.shape(), widen(shape))) {
      throw new KindredException(
          "The stored weights give '%s' the shape %s, but the model needs %s."
              .formatted(name, Arrays.toString(stored.shape()), Arrays.toString(shape)));
    }
    return stored.toFloats();
  }

  private static long[] widen(int[] shape) {
    return Arrays.stream(shape).asLongStream().toArray();
  }
}

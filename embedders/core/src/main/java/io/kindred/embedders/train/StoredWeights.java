package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps {@link Parameters} in an encoder file, as arrays named {@code weights.<parameter>}. */
public final class StoredWeights {
  private static final String PREFIX = "weights.";

  private StoredWeights() {}

  public static void write(Parameters parameters, EncoderFile.Builder file) {
    write(parameters.export(), PREFIX, file);
  }

  /** Stores exported weights under another prefix. */
  public static void write(List<ArrayTensor> weights, String prefix, EncoderFile.Builder file) {
    for (ArrayTensor each : weights) {
      int[] shape = Arrays.stream(each.shape()).mapToInt(Math::toIntExact).toArray();
      file.array(prefix + each.name(), each.values(), shape);
    }
  }

  /** A store from which to build the model again, on any device. */
  public static Parameters read(EncoderFile file, Device device) {
    return Parameters.load(device, arrays(file, PREFIX));
  }

  /** The arrays whose names have a prefix, without it. */
  public static List<ArrayTensor> arrays(EncoderFile file, String prefix) {
    List<ArrayTensor> weights = new ArrayList<>();
    file.arrays()
        .forEach(
            (name, array) -> {
              if (name.startsWith(prefix)) {
                long[] shape = Arrays.stream(array.shape()).asLongStream().toArray();
                weights.add(
                    new ArrayTensor(name.substring(prefix.length()), shape, array.values()));
              }
            });
    return weights;
  }
}

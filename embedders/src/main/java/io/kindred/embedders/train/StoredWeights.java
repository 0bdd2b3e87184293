package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps {@link Parameters} in an encoder file, as arrays named {@code weights.<parameter>}. */
public final class StoredWeights {
  private static final String PREFIX = "weights.";

  private StoredWeights() {}

  public static void write(Parameters parameters, EncoderFile.Builder file) {
    write(parameters, PREFIX, file);
  }

  /** Stores the weights under another prefix. */
  public static void write(Parameters parameters, String prefix, EncoderFile.Builder file) {
    for (Parameter parameter : parameters.all()) {
      file.array(prefix + parameter.name(), parameter.toFloats(), parameter.shape());
    }
  }

  /** A store from which to build the model again, on any device. */
  public static Parameters read(EncoderFile file, Device device) {
    return read(file, PREFIX, device);
  }

  /** Reads weights that were stored under another prefix. */
  public static Parameters read(EncoderFile file, String prefix, Device device) {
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
    return Parameters.load(device, weights);
  }
}

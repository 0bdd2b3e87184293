package io.kindred.embedders.fingerprint;

import io.kindred.storage.KindredException;
import java.util.stream.IntStream;

/**
 * The fingerprint of what a network computes: its outputs for {@link #EXAMPLES} fixed inputs from
 * -1 to 1, each output less its mean, so that a cosine is a correlation. Inputs depend on their
 * number of values alone, and an MLP can be compared with a CNN.
 */
final class OutputSketch {
  private static final int EXAMPLES = 256;

  /** Of more outputs, so many are taken at even steps. */
  private static final int MOST_OUTPUTS = 1024;

  private OutputSketch() {}

  /** Throws a {@link KindredException} if the outputs tell nothing. */
  static Fingerprint of(BlackBox network) {
    float[][] responses = respond(network);
    float[] centred = new float[responses.length * EXAMPLES];
    for (int output = 0; output < responses.length; output++) {
      float[] response = responses[output];
      double mean = IntStream.range(0, EXAMPLES).mapToDouble(i -> response[i]).sum() / EXAMPLES;
      for (int i = 0; i < EXAMPLES; i++) {
        centred[output * EXAMPLES + i] = (float) (response[i] - mean);
      }
    }
    if (!CountSketch.isFinite(centred)) {
      throw new KindredException("its outputs for random inputs are not finite");
    } else if (IntStream.range(0, centred.length).allMatch(i -> centred[i] == 0)) {
      throw new KindredException("its outputs are the same for all random inputs");
    }
    long layout = CountSketch.hashAll(network.inputs(), network.outputs());
    return new Fingerprint(new Signature(Basis.OUTPUTS, layout, "", new long[0]), narrow(centred));
  }

  /** By output, then by example. */
  private static float[][] respond(BlackBox network) {
    float[][] responses = new float[Math.min(MOST_OUTPUTS, network.outputs())][EXAMPLES];
    for (int first = 0; first < EXAMPLES; first += network.batch()) {
      int count = Math.min(network.batch(), EXAMPLES - first);
      float[] inputs = new float[count * network.inputs()];
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] = CountSketch.hash(0, (long) first * network.inputs() + i) * 0x1p-63f;
      }
      float[] outputs = network.function().apply(inputs);
      for (int taken = 0; taken < responses.length; taken++) {
        int output = (int) ((long) taken * network.outputs() / responses.length);
        for (int i = 0; i < count; i++) {
          responses[taken][first + i] = outputs[i * network.outputs() + output];
        }
      }
    }
    return responses;
  }

  private static float[] narrow(float[] values) {
    if (values.length <= CountSketch.WIDTH) {
      return values;
    }
    CountSketch sketch = new CountSketch();
    for (int i = 0; i < values.length; i++) {
      sketch.add(CountSketch.hash(1, i), values[i]);
    }
    return sketch.toFloats();
  }
}

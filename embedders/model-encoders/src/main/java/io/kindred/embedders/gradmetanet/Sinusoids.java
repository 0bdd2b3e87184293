package io.kindred.embedders.gradmetanet;

/** The positional encoding of "Attention Is All You Need". */
final class Sinusoids {
  private Sinusoids() {}

  /** {@code [positions, width]}: sines and cosines in turn, of ever longer waves. */
  static float[] of(int[] positions, int width) {
    float[] codes = new float[positions.length * width];
    for (int channel = 0; channel < width; channel++) {
      double frequency = Math.pow(10_000, (double) (channel % 2 - channel) / width);
      for (int i = 0; i < positions.length; i++) {
        double angle = positions[i] * frequency;
        codes[i * width + channel] = (float) (channel % 2 == 0 ? Math.sin(angle) : Math.cos(angle));
      }
    }
    return codes;
  }
}

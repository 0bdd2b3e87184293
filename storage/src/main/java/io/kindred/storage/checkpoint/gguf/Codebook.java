package io.kindred.storage.checkpoint.gguf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A table whose entries each stand for several neighbouring values of an IQ type. */
record Codebook(int width, float[] values) {
  static final Codebook IQ1_S = load("iq1_s");
  static final Codebook IQ2_XXS = load("iq2_xxs");
  static final Codebook IQ2_XS = load("iq2_xs");
  static final Codebook IQ2_S = load("iq2_s");
  static final Codebook IQ3_XXS = load("iq3_xxs");
  static final Codebook IQ3_S = load("iq3_s");

  /** Writes an entry, negating each value whose bit in {@code signs} is set. */
  void signed(int entry, int signs, float scale, float[] out, int offset) {
    for (int i = 0; i < width; i++) {
      int bits = Float.floatToRawIntBits(scale * values[entry * width + i]);
      out[offset + i] = Float.intBitsToFloat(bits ^ ((signs >> i) << 31));
    }
  }

  /** Writes an entry, with each value moved by an eighth. */
  void shifted(int entry, boolean down, float scale, float[] out, int offset) {
    float shift = down ? -0.125f : 0.125f;
    for (int i = 0; i < width; i++) {
      out[offset + i] = scale * (values[entry * width + i] + shift);
    }
  }

  private static Codebook load(String name) {
    try (InputStream in = requireNonNull(Codebook.class.getResourceAsStream("codebooks.txt"))) {
      List<String> lines =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .dropWhile(line -> !line.startsWith("[" + name + "]"))
              .toList();
      int[] levels =
          Pattern.compile(" ")
              .splitAsStream(lines.get(0))
              .skip(1)
              .mapToInt(Integer::parseInt)
              .toArray();
      String digits =
          lines.stream()
              .skip(1)
              .takeWhile(line -> !line.startsWith("["))
              .collect(Collectors.joining())
              .replace(" ", "");
      float[] values = new float[digits.length()];
      for (int i = 0; i < values.length; i++) {
        values[i] = levels[digits.charAt(i) - '0'];
      }
      return new Codebook(lines.get(1).indexOf(' '), values);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.kindred.embedders.zoo;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * LoRA adapters that each teach one image inpainter, an MLP 196-64-64-196, a concept from a few
 * examples. A concept is a class of images turned by some quarter turns; the label {@code class}
 * names it. Members take the concepts in turn, and their tensors have PEFT's names.
 */
public final class LoraAdapters {
  /** The side of the images that it takes. */
  public static final int SIDE = 14;

  private static final int TURNS = 4;
  private static final int HIDDEN = 64;
  private static final int RANK = 4;
  private static final int BATCH = 16;
  private static final int MAX_BASE_STEPS = 1500;
  private static final double BASE_RATE = 3e-3;
  private static final int STEPS = 40;
  private static final double MIN_RATE = 3e-3;
  private static final double MAX_RATE = 1e-2;
  private static final float HIDDEN_PIXELS = 0.5f;
  private static final int EXAMPLES_PER_CLASS = 400;

  /** A frozen layer and its trainable update, stored inputs first. */
  private record Adapted(Linear frozen, Parameter down, Parameter up) {
    Tensor apply(Tensor x) {
      return frozen.apply(x).add(x.matmul(x.tape().of(down)).matmul(x.tape().of(up)));
    }
  }

  private final Images concepts;
  private final long seed;
  private final int[] widths;
  private final List<Linear> base = new ArrayList<>();

  /** Trains the base model, on all concepts. */
  public LoraAdapters(Images images, long seed) {
    this.concepts = turned(images);
    this.seed = seed;
    this.widths = new int[] {images.width(), HIDDEN, HIDDEN, images.width()};
    Parameters parameters = Parameters.seeded(Device.SIMD, seed);
    for (int layer = 0; layer + 1 < widths.length; layer++) {
      base.add(new Linear(parameters.scope("layers." + layer), widths[layer], widths[layer + 1]));
    }
    int[] all = concepts.having(concept -> true);
    Random random = new Random(seed);
    List<UnaryOperator<Tensor>> layers = new ArrayList<>();
    base.forEach(layer -> layers.add(layer::apply));
    Descent.run(
        parameters,
        BASE_RATE,
        Math.min(MAX_BASE_STEPS, images.count() / BATCH + 1),
        tape -> loss(layers, concepts.sample(all, BATCH, random).on(tape)));
  }

  /** Trains the member of this number. Thread-safe. */
  public ZooMember member(int number) {
    Random random = Descent.memberRandom(seed, number);
    int concept = number % concepts.classCount();
    Images examples = concepts.sample(concepts.having(label -> label == concept), BATCH, random);
    Parameters parameters = Parameters.seeded(Device.SIMD, random.nextLong());
    List<UnaryOperator<Tensor>> layers = new ArrayList<>();
    for (int layer = 0; layer < base.size(); layer++) {
      Parameters module = parameters.scope("base_model.model.layers." + layer);
      Parameter down =
          module.declare("lora_A.weight", Initializer.fanIn(widths[layer]), widths[layer], RANK);
      Parameter up = module.declare("lora_B.weight", Initializer.ZEROS, RANK, widths[layer + 1]);
      layers.add(new Adapted(base.get(layer), down, up)::apply);
    }
    double rate = Descent.logUniform(random, MIN_RATE, MAX_RATE);
    Descent.run(parameters, rate, STEPS, tape -> loss(layers, examples.on(tape)));
    return new ZooMember(
        TorchLayout.export(parameters),
        Map.of("lora_alpha", Integer.toString(RANK)),
        Metadata.of(Map.of("class", name(concept))));
  }

  /**
   * A vector that describes each concept, for zero-shot training: its mean image less everyone's.
   */
  public Map<String, float[]> classVectors() {
    Map<String, float[]> vectors = new TreeMap<>();
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor means = concepts.on(tape).segmentMean(concepts.labels(), concepts.classCount());
      Tensor centred = means.sub(means.mean(0));
      for (int concept = 0; concept < concepts.classCount(); concept++) {
        vectors.put(name(concept), centred.slice(0, concept, concept + 1).toFloats());
      }
    }
    return vectors;
  }

  private static String name(int concept) {
    return Images.className(concept / TURNS) + "_turn" + concept % TURNS * 90;
  }

  private static Tensor loss(List<UnaryOperator<Tensor>> layers, Tensor images) {
    Tensor x = images.dropout(HIDDEN_PIXELS);
    for (int layer = 0; layer < layers.size(); layer++) {
      x = layers.get(layer).apply(layer == 0 ? x : x.relu());
    }
    return Losses.meanSquaredError(x, images);
  }

  private static Images turned(Images all) {

    Images images =
        all.select(
            IntStream.range(0, all.classCount())
                .flatMap(
                    label ->
                        Arrays.stream(all.having(each -> each == label)).limit(EXAMPLES_PER_CLASS))
                .flatMap(image -> IntStream.range(0, TURNS).map(turn -> image))
                .toArray());
    int side = images.side();
    float[] pixels = images.pixels();
    int[] concepts = new int[images.count()];
    for (int image = 0; image < concepts.length; image++) {
      concepts[image] = images.labels()[image] * TURNS + image % TURNS;
      // Each image stands four times in a row; every copy is the one before it, turned.
      for (int at = 0; image % TURNS > 0 && at < images.width(); at++) {
        int source = (side - 1 - at % side) * side + at / side;
        pixels[image * images.width() + at] = pixels[(image - 1) * images.width() + source];
      }
    }
    return new Images(side, pixels, concepts, images.classCount() * TURNS);
  }
}

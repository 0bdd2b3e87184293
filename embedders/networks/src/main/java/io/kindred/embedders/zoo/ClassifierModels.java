package io.kindred.embedders.zoo;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.Shape;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Small image classifiers, each run with its own seed, learning rate, initial scale and length. The
 * labels are the {@code accuracy} on held-out images, the {@code run}, and a detector's {@code
 * class}.
 */
public final class ClassifierModels {
  private static final int BATCH = 32;
  private static final int TEST_IMAGES = 1000;

  private final Images training;
  private final Images heldOut;
  private final ClassifierRecipe recipe;
  private final long seed;

  public ClassifierModels(Images images, ClassifierRecipe recipe, long seed) {
    training = images.training();
    heldOut = images.heldOut();
    this.recipe = recipe;
    this.seed = seed;
  }

  public LabelledNetwork member(int number) {
    int run = number / recipe.checkpoints();
    int sought = run % training.classCount();
    Random random = Descent.memberRandom(seed, run);
    NeuralNetwork start = initial(random);
    double rate = Descent.logUniform(random, 1e-3, 3e-2);
    double share = (number % recipe.checkpoints() + 1.0) / recipe.checkpoints();
    int steps = (int) (share * Descent.logUniform(random, 20, 300));
    IntFunction<Images> batches = sampler(training, sought, random);

    Parameters parameters = Parameters.load(Device.SIMD, NetworkCheckpoints.tensors(start));
    NetworkCheckpoints.tensors(start)
        .forEach(
            each ->
                parameters.declare(
                    each.name(),
                    Initializer.ZEROS,
                    Arrays.stream(each.shape()).mapToInt(Math::toIntExact).toArray()));
    List<Parameter> weights = parameters.all();
    Descent.run(
        parameters,
        rate,
        steps,
        tape -> {
          Images batch = batches.apply(BATCH);
          return Losses.crossEntropy(
              logits(start, weights.stream().map(tape::of).toList(), batch), batch.labels());
        });
    NeuralNetwork network =
        start.withWeights(
            weights.stream().map(each -> Weights.of(each.toFloats(), each.shape())).toList());

    Map<String, Object> labels = new TreeMap<>();
    labels.put(
        "accuracy",
        accuracy(network, sampler(heldOut, sought, new Random(seed)).apply(TEST_IMAGES)));
    labels.put(LabelledNetwork.RUN, "run" + run);
    if (recipe.detectors()) {
      labels.put("class", Images.className(sought));
    }
    return new LabelledNetwork(network.withSource("model " + number), Metadata.of(labels));
  }

  /** Draws batches of a size; for a detector, every other image is of the class sought. */
  private IntFunction<Images> sampler(Images images, int sought, Random random) {
    if (!recipe.detectors()) {
      return size -> images.select(random.ints(size, 0, images.count()).toArray());
    }
    int[][] pools = {
      images.having(label -> label != sought), images.having(label -> label == sought)
    };
    if (pools[0].length == 0 || pools[1].length == 0) {
      throw new KindredException(
          "there are too few images to train and test a detector of class " + sought);
    }
    return size -> {
      int[] labels = IntStream.range(0, size).map(i -> i % 2).toArray();
      int[] chosen =
          Arrays.stream(labels)
              .map(label -> pools[label][random.nextInt(pools[label].length)])
              .toArray();
      return new Images(images.side(), images.select(chosen).pixels(), labels, 2);
    };
  }

  private static double accuracy(NeuralNetwork network, Images images) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return images.accuracy(
          logits(network, TapeForward.constants(tape, network), images).toFloats());
    }
  }

  private static Tensor logits(NeuralNetwork network, List<Tensor> weights, Images images) {
    Tensor inputs =
        images.on(weights.get(0).tape()).reshape(network.input().batched(images.count()));
    return TapeForward.run(network, weights, inputs).output();
  }

  private NeuralNetwork initial(Random random) {
    Activation activation = recipe.activations().get(random.nextInt(recipe.activations().size()));
    boolean convolutional =
        recipe.family() == ClassifierRecipe.Family.MIXED
            ? random.nextBoolean()
            : recipe.family() == ClassifierRecipe.Family.CNN;
    Shape input =
        convolutional ? Shape.of(1, training.side(), training.side()) : Shape.of(training.width());
    NetworkBuilder builder =
        new NetworkBuilder(input, random).gain(Descent.logUniform(random, 0.5, 3));
    if (convolutional) {
      addConvolutions(builder, activation, random);
    } else {
      for (int left = recipe.fixed() ? 2 : 1 + random.nextInt(3); left > 0; left--) {
        builder.dense(recipe.fixed() ? 16 : 8 + 4 * random.nextInt(5), activation);
      }
    }
    return builder
        .dense(recipe.detectors() ? 2 : training.classCount(), Activation.IDENTITY)
        .build();
  }

  private void addConvolutions(NetworkBuilder builder, Activation activation, Random random) {
    Window padded = Window.square(3).withPadding(1);
    for (int left = recipe.fixed() ? 3 : 2 + random.nextInt(2); left > 0; left--) {
      int channels = recipe.fixed() ? 8 : 4 + 2 * random.nextInt(5);
      builder.convolution(channels, padded.withStride(2), activation);
      if (!recipe.fixed() && left == 1 && random.nextInt(3) == 0) {
        int skipped = builder.stage();
        builder
            .convolution(channels, padded, Activation.IDENTITY)
            .add(new Residual(skipped, activation));
      }
    }
    builder.add(Pooling.global(Pooling.Kind.AVERAGE, builder.shape())).add(new Flatten());
  }
}

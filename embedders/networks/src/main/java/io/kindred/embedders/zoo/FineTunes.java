package io.kindred.embedders.zoo;

import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Fine-tunes of one image classifier, an MLP 196-64-64-classes. Each is trained on a random half of
 * the classes, at a rate of its own. Its labels are {@code classes}, and its {@code accuracy} on
 * held-out images of those.
 */
public final class FineTunes {
  /** The side of the images that it takes. */
  public static final int SIDE = 14;

  private static final int HIDDEN = 64;
  private static final int BATCH = 32;
  private static final int MAX_BASE_STEPS = 1500;
  private static final int STEPS = 60;
  private static final double MIN_RATE = 3e-4;
  private static final double MAX_RATE = 3e-3;
  private static final int MEASURED_IMAGES = 500;

  private final Images training;
  private final Images heldOut;
  private final long seed;
  private final List<ArrayTensor> base;

  /** Trains the base model. */
  public FineTunes(Images images, long seed) {
    this.training = images.training();
    this.heldOut = images.heldOut();
    this.seed = seed;
    Parameters parameters = Parameters.seeded(Device.SIMD, seed);
    Function<Tape, Tensor> loss = loss(network(parameters), label -> true, new Random(seed));
    int twoEpochs = 2 * training.count() / BATCH + 1;
    Descent.run(parameters, MAX_RATE, Math.min(MAX_BASE_STEPS, twoEpochs), loss);
    this.base = parameters.export();
  }

  /** The base model's tensors, laid out like a member's. */
  public List<ArrayTensor> base() {
    Parameters parameters = Parameters.load(Device.SIMD, base);
    network(parameters);
    return TorchLayout.export(parameters);
  }

  /** Trains the member of this number. Thread-safe. */
  public ZooMember member(int number) {
    return member(number, STEPS);
  }

  /** The same with another length of fine-tuning; a shorter one leaves fainter traces. */
  public ZooMember member(int number, int steps) {
    Random random = Descent.memberRandom(seed, number);
    List<Integer> classes =
        new ArrayList<>(IntStream.range(0, training.classCount()).boxed().toList());
    Collections.shuffle(classes, random);
    Set<Integer> chosen = new TreeSet<>(classes.subList(0, classes.size() / 2));
    Parameters parameters = Parameters.load(Device.SIMD, base);
    Mlp network = network(parameters);
    double rate = Descent.logUniform(random, MIN_RATE, MAX_RATE);
    Descent.run(parameters, rate, steps, loss(network, chosen::contains, random));
    int[] own = heldOut.having(chosen::contains);
    Images measured = heldOut.select(Arrays.copyOf(own, Math.min(own.length, MEASURED_IMAGES)));
    Map<String, Object> labels = new LinkedHashMap<>();
    labels.put("classes", chosen.stream().map(Images::className).toList());
    try (Tape tape = Tape.inference(Device.SIMD)) {
      labels.put("accuracy", measured.accuracy(network.apply(measured.on(tape)).toFloats()));
    }
    return new ZooMember(TorchLayout.export(parameters), Map.of(), Metadata.of(labels));
  }

  private Mlp network(Parameters parameters) {
    return new Mlp(
        parameters.scope("layers"), training.width(), HIDDEN, HIDDEN, training.classCount());
  }

  private Function<Tape, Tensor> loss(Mlp network, IntPredicate classes, Random random) {
    int[] pool = training.having(classes);
    return tape -> {
      Images batch = training.sample(pool, BATCH, random);
      return Losses.crossEntropy(network.apply(batch.on(tape)), batch.labels());
    };
  }
}

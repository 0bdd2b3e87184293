package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.optimizer.TrainingProblem;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.zoo.Images;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Training a classifier on batches of images. */
public record ImageProblem(
    Images training, Images test, Function<Random, NeuralNetwork> architecture)
    implements TrainingProblem {
  private static final int BATCH = 32;
  private static final int MAX_TEST = 1000;

  public static ImageProblem of(Images images, Function<Random, NeuralNetwork> architecture) {
    Images heldOut = images.heldOut();
    int[] first = IntStream.range(0, Math.min(MAX_TEST, heldOut.count())).toArray();
    return new ImageProblem(images.training(), heldOut.select(first), architecture);
  }

  @Override
  public NeuralNetwork start(Random random) {
    return architecture.apply(random);
  }

  @Override
  public Batch batch(Random random) {
    return batchOf(training.select(random.ints(BATCH, 0, training.count()).toArray()));
  }

  public double testLoss(NeuralNetwork network) {
    return batchOf(test).lossOf(network);
  }

  public double testAccuracy(NeuralNetwork network) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      Tensor inputs = test.on(tape).reshape(network.input().batched(test.count()));
      return test.accuracy(TapeForward.run(network, inputs).output().toFloats());
    }
  }

  private static Batch batchOf(Images images) {
    return new Batch(images.pixels(), logits -> Losses.crossEntropy(logits, images.labels()));
  }
}

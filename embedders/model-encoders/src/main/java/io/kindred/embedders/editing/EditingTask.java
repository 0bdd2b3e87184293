package io.kindred.embedders.editing;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.zoo.InrModels;
import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * An edit of the image that an INR draws: an MLP from a pixel's two coordinates to its channels.
 *
 * @param side the pixels along each side of the grid from -1 to 1 on which it is drawn
 */
@PublicApi(Tier.ADVANCED)
public record EditingTask(ImageEdit edit, int side) {
  public EditingTask {
    if (side < 2) {
      throw new IllegalArgumentException("an image needs a side of at least 2, not " + side);
    }
  }

  /**
   * What the INR should draw after the edit, as {@code [pixels, channels]}.
   *
   * @throws InputException if it is no image INR
   */
  public float[] target(NeuralNetwork inr) {
    float[] image = render(inr);
    int channels = inr.output().size();
    for (int channel = 0; channel < channels; channel++) {
      float[] plane = new float[side * side];
      for (int pixel = 0; pixel < plane.length; pixel++) {
        plane[pixel] = image[pixel * channels + channel];
      }
      plane = edit.apply(plane, side);
      for (int pixel = 0; pixel < plane.length; pixel++) {
        image[pixel * channels + channel] = plane[pixel];
      }
    }
    return image;
  }

  /** The mean squared error of the images that the INRs draw after some change of their weights. */
  public double error(List<NeuralNetwork> inrs, UnaryOperator<NeuralNetwork> change) {
    return inrs.stream()
        .flatMapToDouble(
            inr -> {
              float[] wanted = target(inr);
              float[] drawn = render(change.apply(inr));
              return IntStream.range(0, drawn.length)
                  .mapToDouble(i -> Math.pow(drawn[i] - wanted[i], 2));
            })
        .average()
        .orElseThrow();
  }

  Tensor pixels(Tape tape) {
    return tape.constant(InrModels.coordinates(side).toFloats(), side * side, 2);
  }

  private float[] render(NeuralNetwork inr) {
    if (!inr.isMlp() || inr.input().size() != 2) {
      throw new InputException(
          inr.source(), "only an MLP of 2 coordinates draws an image that can be edited");
    }
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return TapeForward.run(inr, pixels(tape)).output().toFloats();
    }
  }
}

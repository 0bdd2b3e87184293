package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Shape;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.OperationGraph;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Recovers a runnable network from a checkpoint: from its ONNX or Keras graph, else from the layers
 * that its description lists, else as a plain chain.
 */
@PublicApi(Tier.ADVANCED)
public final class Networks {
  /** The most weights that are read into the heap. */
  public static final long MAX_WEIGHTS = 5_000_000;

  private Networks() {}

  /**
   * The network that a checkpoint holds.
   *
   * @throws InputException naming the layer, the tensor or the limit, if it cannot be run
   */
  public static NeuralNetwork recover(Checkpoint checkpoint) {
    return recover(checkpoint, NetworkDescription.NONE);
  }

  /** The same, with settings for whatever the checkpoint and its own description leave open. */
  public static NeuralNetwork recover(Checkpoint checkpoint, NetworkDescription defaults) {
    long weights = checkpoint.tensors().stream().mapToLong(StoredTensor::size).sum();
    if (weights > MAX_WEIGHTS) {
      throw new InputException(
          checkpoint.source(),
          String.format(
              Locale.ROOT,
              "it has %,d weights, and a network is run only up to %,d",
              weights,
              MAX_WEIGHTS));
    }
    try {
      NetworkDescription description =
          NetworkDescription.of(checkpoint.attributes().asMap()).orElse(defaults);
      return assemble(checkpoint, description).finish(checkpoint.source());
    } catch (InputException alreadyNamed) {
      throw alreadyNamed;
    } catch (KindredException | IllegalArgumentException | ArithmeticException e) {
      throw new InputException(checkpoint.source(), "it cannot be run: " + e.getMessage(), e);
    }
  }

  private static Assembly assemble(Checkpoint checkpoint, NetworkDescription description) {
    Optional<OperationGraph> graph = checkpoint.graph().get();
    if (graph.isPresent()) {
      return checkpoint.format().equals("onnx")
          ? OnnxNetwork.assemble(graph.get(), description)
          : KerasNetwork.assemble(graph.get(), description);
    }
    List<StoredLayer> stored = StoredLayers.of(checkpoint);
    Optional<List<Step>> steps = description.steps();
    if (steps.isEmpty()) {
      try {
        return new PlainChain(stored, description).assemble();
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            e.getMessage() + "; a network.json beside it can list its layers", e);
      }
    }
    Shape input =
        description
            .input()
            .or(() -> PlainChain.vectorInput(stored))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "its description needs an input, such as 1x28x28"));
    return DescribedNetwork.assemble(steps.get(), stored, input);
  }
}

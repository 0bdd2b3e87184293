package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Branch;
import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.Flatten;
import io.kindred.embedders.network.Layer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Normalisation;
import io.kindred.embedders.network.Pooling;
import io.kindred.embedders.network.Residual;
import io.kindred.embedders.network.SelfAttention;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.Window;
import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Saves a network so that it is recovered without assumptions. Version 1 of the layout:
 *
 * <pre>
 * tensors     layers.I.weight and layers.I.bias for layer I, as PyTorch lays them out
 * attributes  network.version, network.input and network.layers: see NetworkDescription
 * </pre>
 */
@PublicApi(Tier.ADVANCED)
public final class NetworkCheckpoints {
  private NetworkCheckpoints() {}

  /** The network as it reads back from its file, with its weights rounded to 32 bits. */
  public static Checkpoint of(NeuralNetwork network) {
    return new Checkpoint(
        network.source(),
        "memory",
        List.copyOf(tensors(network)),
        Metadata.of(attributes(network)),
        () -> {});
  }

  /** Writes a safetensors file. */
  public static void write(NeuralNetwork network, Path file) {
    SafetensorsWriter.write(file, tensors(network), attributes(network));
  }

  public static List<ArrayTensor> tensors(NeuralNetwork network) {
    List<ArrayTensor> tensors = new ArrayList<>();
    for (int i = 0; i < network.layers().size(); i++) {
      if (network.layers().get(i) instanceof WeightedLayer layer) {
        tensors.add(tensor("layers." + i + ".weight", layer.weight()));
        tensors.add(tensor("layers." + i + ".bias", layer.bias()));
      }
    }
    return tensors;
  }

  public static Map<String, String> attributes(NeuralNetwork network) {
    return Map.of(
        NetworkDescription.PREFIX + "version", NetworkDescription.VERSION,
        NetworkDescription.PREFIX + "input", network.input().toString(),
        NetworkDescription.PREFIX + "layers", steps(network));
  }

  /** The layers in the words of a description, such as {@code dense relu dense}. */
  public static String steps(NeuralNetwork network) {
    Set<Integer> saved = new HashSet<>();
    for (Layer layer : network.layers()) {
      if (layer instanceof Residual link) {
        saved.add(link.from());
      } else if (layer instanceof Branch branch) {
        saved.add(branch.from());
      }
    }
    StringJoiner steps = new StringJoiner(" ");
    for (int stage = 0; stage < network.layers().size(); stage++) {
      if (saved.contains(stage)) {
        steps.add("save(" + stage + ")");
      }
      Layer layer = network.layers().get(stage);
      steps.add(step(layer));
      if (!layer.activation().equals(Activation.IDENTITY)) {
        steps.add(layer.activation().toString());
      }
    }
    return steps.toString();
  }

  private static String step(Layer layer) {
    if (layer instanceof Convolution convolution) {
      return "conv(" + movement(convolution.window()) + ")";
    } else if (layer instanceof Pooling pooling) {
      Window window = pooling.window();
      String name = pooling.kind() == Pooling.Kind.MAX ? "maxpool" : "avgpool";
      return name
          + "("
          + sizes(window.rows().size(), window.columns().size())
          + ","
          + movement(window)
          + ")";
    } else if (layer instanceof Normalisation norm) {
      return norm.kind() == Normalisation.Kind.LAYER
          ? "layernorm(epsilon=" + norm.epsilon() + ")"
          : "affine";
    } else if (layer instanceof SelfAttention attention) {
      return "attention(heads=" + attention.heads() + ")";
    } else if (layer instanceof Residual link) {
      return "add(" + link.from() + ")";
    } else if (layer instanceof Branch branch) {
      return "load(" + branch.from() + ")";
    }
    return layer instanceof Flatten ? "flatten" : "dense";
  }

  private static String movement(Window window) {
    Window.Span rows = window.rows();
    Window.Span columns = window.columns();
    String dilation = sizes(rows.dilation(), columns.dilation());
    return "stride="
        + sizes(rows.stride(), columns.stride())
        + ",padding="
        + sizes(rows.before(), columns.before(), rows.after(), columns.after())
        + (dilation.equals("1") ? "" : ",dilation=" + dilation);
  }

  private static String sizes(int... sizes) {
    boolean equal = Arrays.stream(sizes).distinct().count() == 1;
    return Arrays.stream(sizes)
        .limit(equal ? 1 : sizes.length)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining("x"));
  }

  private static ArrayTensor tensor(String name, Weights weights) {
    return new ArrayTensor(
        name, Arrays.stream(weights.shape()).asLongStream().toArray(), weights.toFloats());
  }
}

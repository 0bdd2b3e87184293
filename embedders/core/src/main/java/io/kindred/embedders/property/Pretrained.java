package io.kindred.embedders.property;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** An encoder that training goes on from: pre-trained on cheap labels, say, for costly ones. */
final class Pretrained {
  static final EncoderOption<String> START_FROM =
      EncoderOption.text("start-from", "", "an encoder file whose network is fine-tuned");

  private final GraphModel model;
  private final EncoderFile file;

  private Pretrained(GraphArchitecture architecture, EncoderFile file) {
    this.model = GraphModel.read(architecture, file, Device.SIMD);
    this.file = file;
  }

  /** The encoder that the settings name, if they do. */
  static Optional<Pretrained> of(GraphArchitecture architecture, TrainingSettings settings) {
    String name = START_FROM.valueIn(settings);
    if (name.isEmpty()) {
      return Optional.empty();
    }
    Source source = Source.of(Path.of(name));
    EncoderFile file;
    try (InputStream in = source.open()) {
      file = EncoderFile.read(in.readAllBytes(), name);
    } catch (IOException e) {
      throw source.failure(e);
    }
    if (!file.architecture().equals(architecture.name())
        || file.task().kind() != Task.Kind.PREDICT) {
      throw new InputException(
          name,
          "training can start only from an encoder of type "
              + architecture.name()
              + " that learned labels");
    }
    return Optional.of(new Pretrained(architecture, file));
  }

  /** The settings, with the encoder's options wherever they set none. */
  TrainingSettings complete(TrainingSettings given) {
    TrainingSettings settings = given;
    for (EncoderOption<?> option : model.options().declared()) {
      if (!given.options().containsKey(option.name())) {
        settings = settings.withOption(option.name(), model.options().spelt(option));
      }
    }
    return settings;
  }

  /** Its numbering of the labels, which its weights depend on. */
  GraphFeatures features() {
    return model.features();
  }

  /**
   * Hands on the network's weights, and those of the head that have the same size.
   *
   * @throws KindredException if the options have changed the network's shape
   */
  void copyInto(Parameters parameters) {
    parameters.scope("network").restore(model.parameters().export());
    List<Parameter> head = parameters.scope("head").all();
    for (ArrayTensor stored : StoredWeights.arrays(file, "")) {
      head.stream()
          .filter(
              weights ->
                  weights.name().equals(stored.name()) && weights.size() == stored.values().length)
          .forEach(weights -> weights.assign(stored.values()));
    }
  }
}

package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Targets;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import java.math.BigDecimal;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * A vector that describes each class, for predicting classes that no training model had. The paper
 * takes CLIP's vector of the class's name; Kindred has no text encoder, and takes any.
 *
 * @param values class by class, in the order of the names
 */
record ClassVectors(List<String> names, int width, float[] values) {
  static final String OPTION = "class-vectors";

  private static final float TINY = 1e-12f;

  /** CLIP's first temperature; cosines alone are too close together for a softmax. */
  private static final float FIRST_LOG_SCALE = (float) -Math.log(0.07);

  /** Reads lines of a class's name and its numbers, separated by commas. */
  static ClassVectors read(Path file) {
    Map<String, float[]> vectors = new TreeMap<>();
    int width = 0;
    try (Text text = Text.open(Source.of(file), ReadOptions.DEFAULT, new Notes())) {
      for (String line = text.readContentLine(); line != null; line = text.readContentLine()) {
        String[] cells = line.split(",", -1);
        width = vectors.isEmpty() ? Math.max(1, cells.length - 1) : width;
        if (cells.length != width + 1) {
          throw text.error("expected a class and " + width + " numbers, not " + (cells.length - 1));
        }
        if (vectors.put(cells[0].strip(), numbers(cells, text.place())) != null) {
          throw text.error("the class '" + cells[0].strip() + "' has a vector already");
        }
      }
    }
    return of(vectors, width);
  }

  private static float[] numbers(String[] cells, String place) {
    float[] numbers = new float[cells.length - 1];
    for (int i = 0; i < numbers.length; i++) {
      try {
        numbers[i] = new BigDecimal(cells[i + 1].strip()).floatValue();
      } catch (NumberFormatException e) {
        throw new InputException(place, "'" + cells[i + 1] + "' is not a number", e);
      }
    }
    return numbers;
  }

  private static ClassVectors of(Map<String, float[]> vectors, int width) {
    FloatBuffer values = FloatBuffer.allocate(vectors.size() * width);
    vectors.values().forEach(values::put);
    return new ClassVectors(List.copyOf(vectors.keySet()), width, values.array());
  }

  static Optional<ClassVectors> read(EncoderFile file, Targets targets) {
    if (!file.arrays().containsKey(OPTION)) {
      return Optional.empty();
    }
    List<String> names = targets.soleClasses();
    int width = file.intSetting(OPTION + ".width");
    return Optional.of(new ClassVectors(names, width, file.values(OPTION, names.size(), width)));
  }

  void write(EncoderFile.Builder file) {
    file.setting(OPTION + ".width", width).array(OPTION, values, names.size(), width);
  }

  /** The vectors of the classes that training sees. */
  ClassVectors seenIn(Targets targets) {
    if (targets.soleClasses().isEmpty()) {
      throw new KindredException(
          "class vectors need exactly one target, a class; pick it with --set targets=NAME");
    }
    Map<String, float[]> seen = new TreeMap<>();
    for (String name : targets.soleClasses()) {
      int row = names.indexOf(name);
      if (row < 0) {
        throw new KindredException("the class vectors have no line for the class '" + name + "'");
      }
      seen.put(name, Arrays.copyOfRange(values, row * width, (row + 1) * width));
    }
    return of(seen, width);
  }

  /** The training target, with every class that has a vector. */
  Targets widen(Targets seen) {
    String target = seen.names().get(0);
    List<Metadata> labels = names.stream().map(name -> Metadata.of(Map.of(target, name))).toList();
    return Targets.infer(labels, TrainingSettings.seeded(0));
  }

  /**
   * A head whose logits are the scaled cosines of an embedding and a map of each class's vector.
   */
  UnaryOperator<Tensor> head(Parameters parameters, int embedding) {
    Linear map = new Linear(parameters, width, embedding);
    Parameter logScale = parameters.declare("scale", Initializer.constant(FIRST_LOG_SCALE), 1);
    return embeddings -> {
      Tape tape = embeddings.tape();
      Tensor classes = map.apply(tape.constant(values, names.size(), width));
      return unit(embeddings).matmulTransposed(unit(classes)).mul(tape.of(logScale).exp());
    };
  }

  private static Tensor unit(Tensor rows) {
    return rows.div(rows.square().sum(1).add(TINY).sqrt().unsqueeze(1));
  }
}

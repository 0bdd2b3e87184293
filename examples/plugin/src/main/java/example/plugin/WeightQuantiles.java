package example.plugin;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A model encoder that learns nothing: a model's vector is the quantiles of all its values. */
public final class WeightQuantiles implements ModelEncoderType {
  private static final EncoderOption<Integer> COUNT =
      EncoderOption.integer("quantiles", 9, new Range(2, 100), "the length of a model's vector");

  @Override
  public String name() {
    return "weight-quantiles";
  }

  @Override
  public String description() {
    return "an example: finds models whose weights are spread alike";
  }

  @Override
  public String accepts() {
    return "any model that fits the heap";
  }

  @Override
  public boolean needsLabels() {
    return false;
  }

  @Override
  public List<EncoderOption<?>> settings() {
    return List.of(COUNT);
  }

  @Override
  public Encoder<Checkpoint> train(List<LabelledModel> models, TrainingSettings settings) {
    int count = readOptions(settings).get(COUNT);
    List<float[]> vectors = new ArrayList<>();
    for (LabelledModel model : models) {
      try (Checkpoint checkpoint = model.opener().get()) {
        vectors.add(quantiles(checkpoint, count));
      }
    }
    EncoderFile.Builder file =
        EncoderFile.builder(name(), Task.PREDICT).setting(COUNT.name(), count);
    VectorCodes.fit(vectors, settings.seed()).write(file);
    return read(file.provenance(Metadata.of(Map.of("steps", 0, "seed", settings.seed()))).build());
  }

  @Override
  public Encoder<Checkpoint> read(EncoderFile file) {
    return new Fitted(file, file.intSetting(COUNT.name()), VectorCodes.read(file));
  }

  private static float[] quantiles(Checkpoint model, int count) {
    float[] all =
        new float[Math.toIntExact(model.tensors().stream().mapToLong(StoredTensor::size).sum())];
    if (all.length == 0) {
      throw new InputException(model.source(), "it has no values");
    }
    int filled = 0;
    for (StoredTensor tensor : model.tensors()) {
      tensor.read(0, all, filled, (int) tensor.size());
      filled += (int) tensor.size();
    }
    Arrays.sort(all);
    float[] quantiles = new float[count];
    for (int i = 0; i < count; i++) {
      quantiles[i] = all[(int) ((all.length - 1L) * i / (count - 1))];
    }
    return quantiles;
  }

  private record Fitted(EncoderFile file, int count, VectorCodes codes)
      implements VectorEncoder<Checkpoint> {
    @Override
    public Class<Checkpoint> input() {
      return Checkpoint.class;
    }

    @Override
    public Encoding encode(Checkpoint model) {
      return new Encoding(codes.coordinates(quantiles(model, count)), Metadata.EMPTY);
    }
  }
}

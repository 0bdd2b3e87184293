package io.kindred.embedders.nfn;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The usual end of a neural functional that predicts labels: pooled features are standardised and
 * go through an MLP of two hidden layers. The second, before its ReLU, is the embedding.
 */
public final class InvariantModel implements WeightSpaceModel<Chain> {
  private static final EncoderOption<Integer> HIDDEN =
      EncoderOption.integer(
          "head.hidden", 200, new Range(1, 4096), "the first layer of the MLP after pooling");
  private static final EncoderOption<Integer> EMBEDDING =
      EncoderOption.integer(
          "embedding", 64, new Range(1, 4096), "that MLP's second layer, which is searched");

  /** The options that {@link #configure} reads and stores under the same names. */
  public static final List<EncoderOption<?>> OPTIONS =
      List.of(HIDDEN, EMBEDDING, PooledNorm.OPTION);

  /** Gives {@code [batch, width]}, whatever the order of the hidden neurons. */
  public record Pooled(Function<WeightFeatures, Tensor> features, int width) {
    /** A functional, then the pooling of every axis that has no order. */
    public static Pooled of(
        NeuralFunctional body, WeightSpace space, Symmetry symmetry, NeuronPooling pooling) {
      return new Pooled(
          x -> symmetry.pool(body.apply(x), pooling),
          symmetry.pooledValues(space) * body.channels());
    }
  }

  private final ChainReader reader;
  private final Pooled pooled;
  private final Optional<PooledNorm> norm;
  private final Mlp mlp;
  private final int width;

  public InvariantModel(
      EncoderFile file, Parameters parameters, ChainReader reader, Pooled pooled) {
    this.reader = reader;
    this.pooled = pooled;
    width = file.intSetting("embedding");
    norm = PooledNorm.ifSet(file, parameters.scope("norm"), pooled.width());
    mlp = new Mlp(parameters.scope("mlp"), pooled.width(), file.intSetting("head.hidden"), width);
  }

  public static void configure(TrainingSettings settings, EncoderFile.Builder file) {
    file.setting("head.hidden", HIDDEN.valueIn(settings));
    file.setting("embedding", EMBEDDING.valueIn(settings));
    file.setting(PooledNorm.OPTION.name(), PooledNorm.OPTION.valueIn(settings));
  }

  @Override
  public Chain prepare(NeuralNetwork network) {
    return reader.prepare(network);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public Tensor embed(Tape tape, List<Chain> batch) {
    Tensor features = pool(tape, batch);
    return mlp.apply(norm.isPresent() ? norm.get().apply(features) : features);
  }

  @Override
  public void calibrate(List<List<Chain>> batches) {
    norm.ifPresent(each -> each.calibrate(batches, this::pool));
  }

  private Tensor pool(Tape tape, List<Chain> batch) {
    return Chain.apply(tape, batch, pooled.features());
  }

  @Override
  public UnaryOperator<Tensor> head(Parameters parameters, int outputs) {
    Linear last = new Linear(parameters, width, outputs);
    return embeddings -> last.apply(embeddings.relu());
  }
}

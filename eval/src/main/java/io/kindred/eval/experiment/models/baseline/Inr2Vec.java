package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.inr2array.PatchGrid;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nfn.Chain;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.PooledNorm;
import io.kindred.embedders.nn.FourierFeatures;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * inr2vec: a set network gives one latent vector, and an MLP of that vector and a point learns to
 * give the INR's value there. A head is then trained on the frozen vectors.
 */
public final class Inr2Vec extends BaselineType {
  private static final int FREQUENCIES = 16;
  private static final int HIDDEN = 64;

  private record Inr(NeuralNetwork network, Chain weights, float[] drawn) {}

  public Inr2Vec() {
    super("inr2vec");
  }

  /** What a trained encoder's decoder draws from an embedding, at the file's {@link PatchGrid}. */
  public static UnaryOperator<float[]> decoder(EncoderFile file) {
    Autoencoder model = new Autoencoder(file, StoredWeights.read(file, Device.SIMD));
    return embedding -> {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        return model.draw(tape.rows(List.of(embedding))).toFloats();
      }
    };
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return List.of(PatchGrid.SIDE);
  }

  @Override
  protected void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    ChainReader reader = ChainReader.fit(training, ChainReader.Scaling.STANDARD);
    reader.write(file);
    PatchGrid.of(reader.space().inputs(), settings.withOption("tiles", 1)).write(file);
    file.setting("widest", NeuronSet.widest(training));
  }

  @Override
  protected WeightSpaceModel<?> build(EncoderFile file, Parameters parameters) {
    return new Autoencoder(file, parameters);
  }

  private static final class Autoencoder implements WeightSpaceModel.LabelFree<Inr> {
    private final ChainReader reader;
    private final PatchGrid points;
    private final NeuronSet encoder;
    private final PooledNorm norm;
    private final FourierFeatures lift;
    private final Linear fromLatent;
    private final Linear fromPoint;
    private final Mlp decoder;

    Autoencoder(EncoderFile file, Parameters parameters) {
      reader = ChainReader.read(file);
      points = PatchGrid.read(file);
      encoder = new NeuronSet(parameters.scope("encoder"), file.intSetting("widest"));
      norm = new PooledNorm(parameters.scope("norm"), NeuronSet.WIDTH);
      lift =
          new FourierFeatures(parameters.scope("lift"), reader.space().inputs(), FREQUENCIES, 0.5);
      fromLatent = new Linear(parameters.scope("latent"), NeuronSet.WIDTH, HIDDEN);
      fromPoint = new Linear(parameters.scope("point"), lift.width(), HIDDEN);
      decoder = new Mlp(parameters.scope("decoder"), HIDDEN, HIDDEN, reader.space().outputs());
    }

    @Override
    public Inr prepare(NeuralNetwork network) {
      return new Inr(network, reader.prepare(network), points.render(network));
    }

    /** The same sign flips as Inr2Array gets. */
    @Override
    public Inr augment(Inr inr, Random random) {
      return new Inr(
          inr.network, reader.prepare(Symmetries.flipSigns(inr.network, random)), inr.drawn);
    }

    @Override
    public int width() {
      return NeuronSet.WIDTH;
    }

    @Override
    public Tensor embed(Tape tape, List<Inr> batch) {
      return norm.apply(pool(tape, batch));
    }

    @Override
    public void calibrate(List<List<Inr>> batches) {
      norm.calibrate(batches, this::pool);
    }

    private Tensor pool(Tape tape, List<Inr> batch) {
      return Chain.apply(tape, batch.stream().map(Inr::weights).toList(), encoder::apply);
    }

    Tensor draw(Tensor embeddings) {
      Tensor places = fromPoint.apply(lift.apply(points.on(embeddings.tape())));
      return decoder.apply(fromLatent.apply(embeddings).unsqueeze(1).add(places).relu());
    }

    @Override
    public Tensor loss(Tape tape, List<Inr> batch) {
      Tensor drawn = draw(embed(tape, batch));
      return Losses.meanSquaredError(
          drawn, tape.rows(batch.stream().map(Inr::drawn).toList()).reshape(drawn.shape()));
    }
  }
}

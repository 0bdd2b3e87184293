package io.kindred.embedders.inr2array;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nfn.Chain;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.NeuralFunctional;
import io.kindred.embedders.nfn.PooledNorm;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nft.CrossAttentionPooling;
import io.kindred.embedders.nft.Nft;
import io.kindred.embedders.nft.NftShape;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.weightspace.WeightSpaceModel;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * The autoencoder of section 4 of "Neural Functional Transformers". An NFT and cross-attention give
 * a latent vector for each patch; a hypernetwork makes a SIREN of each; and the loss compares what
 * those draw with what the input network draws. It needs neither labels nor images.
 */
public final class Inr2Array implements WeightSpaceModel.LabelFree<Inr2Array.Inr> {
  /** A network, its scaled weights, and what it draws on the patches. */
  public record Inr(NeuralNetwork network, Chain weights, float[] drawn) {}

  private final Inr2ArrayShape shape;
  private final ChainReader reader;
  private final PatchGrid patches;
  private final NeuralFunctional body;
  private final CrossAttentionPooling pooling;
  private final Optional<PooledNorm> norm;
  private final HyperDecoder decoder;
  private final float mean;
  private final float deviation;

  Inr2Array(EncoderFile file, Parameters parameters) {
    shape = Inr2ArrayShape.read(file);
    reader = ChainReader.read(file);
    patches = PatchGrid.read(file);
    mean = (float) file.doubleSetting("drawn.mean");
    deviation = (float) file.doubleSetting("drawn.deviation");
    WeightSpace space = reader.space();
    body = body(parameters.scope("body"), space, shape.body(), NftShape.read(file));
    pooling =
        new CrossAttentionPooling(
            parameters.scope("pooling"),
            patches.count(),
            new Channels(body.channels(), shape.latent()));
    norm = PooledNorm.ifSet(file, parameters.scope("norm"), patches.count() * shape.latent());
    NeuralNetwork siren =
        NetworkBuilder.mlp(
            new Random(0),
            Activation.sine(file.doubleSetting("frequency")),
            space.inputs(),
            shape.siren(),
            shape.siren(),
            space.outputs());
    decoder =
        new HyperDecoder(
            parameters.scope("decoder"), siren, new Channels(shape.latent(), shape.decoder()));
  }

  /** The autoencoder in a trained {@code inr2array} encoder's file, on {@code simd}. */
  public static Inr2Array of(EncoderFile file) {
    return new Inr2Array(file, StoredWeights.read(file, Device.SIMD));
  }

  private static NeuralFunctional body(
      Parameters parameters, WeightSpace space, Inr2ArrayShape.Body kind, NftShape blocks) {
    if (kind == Inr2ArrayShape.Body.NFT) {
      return new Nft(parameters, space, blocks);
    }
    LinearNfn.Shape layers =
        LinearNfn.Shape.of(Symmetry.NP, Collections.nCopies(blocks.blocks(), blocks.channels()))
            .withLift(blocks.channels() / 2, blocks.fourierScale())
            .withResiduals();
    return new LinearNfn(parameters, space, 1, layers);
  }

  @Override
  public Inr prepare(NeuralNetwork network) {
    return new Inr(network, reader.prepare(network), patches.render(network));
  }

  /** Stands in for the further fits of each image that the authors train on. */
  @Override
  public Inr augment(Inr inr, Random random) {
    return shape.flips()
        ? new Inr(inr.network, reader.prepare(Symmetries.flipSigns(inr.network, random)), inr.drawn)
        : inr;
  }

  @Override
  public int width() {
    return patches.count() * shape.latent();
  }

  /** The latents, patch after patch. */
  @Override
  public Tensor embed(Tape tape, List<Inr> batch) {
    Tensor latents = pool(tape, batch);
    return norm.isPresent() ? norm.get().apply(latents) : latents;
  }

  @Override
  public void calibrate(List<List<Inr>> batches) {
    norm.ifPresent(each -> each.calibrate(batches, this::pool));
  }

  private Tensor pool(Tape tape, List<Inr> batch) {
    return Chain.apply(
        tape,
        batch.stream().map(Inr::weights).toList(),
        x -> pooling.apply(body.apply(x)).reshape(x.batch(), -1));
  }

  /** Equation 12, as a mean, in units of the variance of all that the training networks draw. */
  @Override
  public Tensor loss(Tape tape, List<Inr> batch) {
    Tensor wanted = tape.rows(batch.stream().map(Inr::drawn).toList());
    return Losses.meanSquaredError(draw(embed(tape, batch)), wanted)
        .mul(1 / (deviation * deviation));
  }

  /** What the decoder draws from an embedding, laid out like {@link Inr#drawn}. */
  public float[] decode(float[] embedding) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      return draw(tape.constant(embedding, 1, width())).toFloats();
    }
  }

  @Override
  public UnaryOperator<Tensor> head(Parameters parameters, int outputs) {
    return new LatentClassifier(parameters, shape, patches.count(), outputs)::apply;
  }

  @Override
  public double mixup() {
    return shape.mixup();
  }

  private Tensor draw(Tensor embeddings) {
    Tensor latents = embeddings.reshape(embeddings.size(0), patches.count(), -1);
    return decoder.draw(latents, patches).mul(deviation).add(mean);
  }
}

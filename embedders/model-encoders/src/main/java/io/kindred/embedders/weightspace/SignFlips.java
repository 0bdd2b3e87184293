package io.kindred.embedders.weightspace;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * Trains a model on networks whose tanh and sine neurons are negated at random, anew in each batch.
 * That keeps their functions, and so stands in for further fits of each.
 */
public final class SignFlips<P> implements WeightSpaceModel<SignFlips.Flippable<P>> {
  /** The option, and the setting in an encoder's file, that turns this on. */
  public static final EncoderOption<Boolean> OPTION =
      EncoderOption.flag(
          "flips",
          true,
          "whether training negates random sine and tanh neurons, which changes no output");

  /** A network, and what the model keeps of it. */
  public record Flippable<P>(NeuralNetwork network, P prepared) {}

  private final WeightSpaceModel<P> model;

  private SignFlips(WeightSpaceModel<P> model) {
    this.model = model;
  }

  /** The model, with flips if its file asks for them. It must be one that learns from labels. */
  public static WeightSpaceModel<?> ifSet(EncoderFile file, WeightSpaceModel<?> model) {
    return file.booleanSetting(OPTION.name()) ? new SignFlips<>(model) : model;
  }

  @Override
  public Flippable<P> prepare(NeuralNetwork network) {
    return new Flippable<>(network, model.prepare(network));
  }

  @Override
  public Flippable<P> augment(Flippable<P> item, Random random) {
    return prepare(Symmetries.flipSigns(item.network, random));
  }

  @Override
  public int width() {
    return model.width();
  }

  @Override
  public Tensor embed(Tape tape, List<Flippable<P>> batch) {
    return model.embed(tape, prepared(batch));
  }

  @Override
  public void calibrate(List<List<Flippable<P>>> batches) {
    model.calibrate(batches.stream().map(this::prepared).toList());
  }

  @Override
  public UnaryOperator<Tensor> head(Parameters parameters, int outputs) {
    return model.head(parameters, outputs);
  }

  private List<P> prepared(List<Flippable<P>> batch) {
    return batch.stream().map(Flippable::prepared).toList();
  }
}

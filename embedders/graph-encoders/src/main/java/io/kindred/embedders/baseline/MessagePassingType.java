package io.kindred.embedders.baseline;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Parameters;
import java.util.List;

/** An encoder that stacks one kind of {@link MessageLayer}, on graphs taken as undirected. */
public abstract class MessagePassingType extends GraphNetworkType {
  /** What follows each layer. */
  enum Norm {
    NONE,
    BATCH,
    LAYER
  }

  static final EncoderOption<Integer> WIDTH =
      EncoderOption.integer("width", 32, new Range(1, 1024), "of a node's state").forPrediction(64);
  static final EncoderOption<Integer> LAYERS =
      EncoderOption.integer(
              "layers", 2, new Range(0, 32), "rounds of message passing; 0 for an MLP")
          .forPrediction(3);
  static final EncoderOption<Norm> NORM =
      EncoderOption.choice("norm", Norm.NONE, "after each layer");
  static final EncoderOption<Boolean> RESIDUAL =
      EncoderOption.flag("residual", true, "whether a layer adds to its input");
  static final EncoderOption<Double> DROPOUT =
      EncoderOption.share("dropout", 0, "the share of states dropped");
  static final EncoderOption<Readout> POOLING =
      EncoderOption.choice("pooling", Readout.SUM, "the readout")
          .onlyFor(purpose -> purpose == Purpose.PREDICTION);

  protected abstract MessageLayer layer(
      Parameters parameters, Options options, GraphFeatures features);

  @Override
  public Accepts accepts(Options options) {
    return Accepts.ANY.ignoringEdgeLabels().ignoringDirection();
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of(WIDTH, LAYERS, NORM, RESIDUAL, DROPOUT, POOLING);
  }

  @Override
  public final GraphNetwork<?> network(
      Parameters parameters, Options options, GraphFeatures features) {
    return new LayerStack(parameters, options, features, own -> layer(own, options, features));
  }
}

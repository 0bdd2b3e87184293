package io.kindred.embedders.inr2array;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.Convolution;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.PooledNorm;
import io.kindred.embedders.nfn.SizeLimits;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nft.Nft;
import io.kindred.embedders.nft.NftShape;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.weightspace.TrainingDefaults;
import io.kindred.embedders.weightspace.WeightSpaceEncoderType;
import io.kindred.storage.InputException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * The encoder {@code inr2array}. Version 1 of its file holds:
 *
 * <pre>
 * settings  frequency, of the generated SIRENs; batch-norm; drawn.mean and drawn.deviation, of what
 *           the training networks draw; those of Inr2ArrayShape, NftShape and ChainReader
 * arrays    patches [patches, points, coordinates]; those of ChainReader
 * </pre>
 */
public final class Inr2ArrayType extends WeightSpaceEncoderType {
  private static final int MAX_COORDINATES = 8;
  private static final int MAX_OUTPUTS = 16;

  /** The weights that default training reads, in about a minute. */
  private static final long BUDGET = 5_000_000;

  private static final EncoderOption<Double> FREQUENCY =
      EncoderOption.number("frequency", 10, "the factor inside the sines of each generated SIREN");

  @Override
  public String name() {
    return "inr2array";
  }

  @Override
  public String accepts() {
    return "MLPs of one depth, of up to %d coordinates".formatted(MAX_COORDINATES);
  }

  @Override
  public String description() {
    return "finds implicit neural representations by what they draw; trains without labels";
  }

  @Override
  public boolean needsLabels() {
    return false;
  }

  @Override
  protected List<EncoderOption<?>> options() {
    return Stream.of(
            NftShape.SETTINGS,
            Inr2ArrayShape.OPTIONS,
            List.<EncoderOption<?>>of(
                PatchGrid.SIDE, PatchGrid.TILES, FREQUENCY, ChainReader.SCALING, PooledNorm.OPTION))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void requireSupported(NeuralNetwork network) {
    Nft.requireSupported(network);
    if (network.weightedLayers().stream().anyMatch(Convolution.class::isInstance)) {
      throw new InputException(
          network.source(), "it has a convolution, but inr2array takes MLPs of coordinates");
    }
    SizeLimits.require(network, network.input().size(), MAX_COORDINATES, "input coordinates");
    SizeLimits.require(network, network.output().size(), MAX_OUTPUTS, "outputs");
  }

  @Override
  protected TrainingDefaults usualDefaults() {
    return TrainingDefaults.USUAL.withBatch(8).withRate(3e-3).withDecay(0.01).withEpochs(100);
  }

  @Override
  protected TrainingDefaults defaults(List<NeuralNetwork> training) {
    return SizeLimits.fit(usualDefaults(), training, BUDGET);
  }

  @Override
  protected String layoutOf(NeuralNetwork network) {
    return WeightSpace.of(network).toString();
  }

  @Override
  protected void configure(
      List<NeuralNetwork> training, TrainingSettings settings, EncoderFile.Builder file) {
    NftShape.of(settings).write(file);
    Inr2ArrayShape.of(settings).write(file);
    file.setting("frequency", FREQUENCY.valueIn(settings));
    file.setting(PooledNorm.OPTION.name(), PooledNorm.OPTION.valueIn(settings));
    ChainReader reader = ChainReader.fit(training, ChainReader.SCALING.valueIn(settings));
    reader.write(file);
    PatchGrid patches = PatchGrid.of(reader.space().inputs(), settings);
    patches.write(file);

    SummaryStatistics drawn = new SummaryStatistics();
    for (NeuralNetwork network : training) {
      for (float value : patches.render(network)) {
        drawn.addValue(value);
      }
    }
    double deviation = drawn.getStandardDeviation();
    file.setting("drawn.mean", drawn.getMean())
        .setting("drawn.deviation", deviation > 0 ? deviation : 1);
  }

  @Override
  protected Inr2Array build(EncoderFile file, Parameters parameters) {
    return new Inr2Array(file, parameters);
  }
}

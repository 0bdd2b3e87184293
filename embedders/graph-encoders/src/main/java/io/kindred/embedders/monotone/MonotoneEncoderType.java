package io.kindred.embedders.monotone;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.retrieval.TrainingSample;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.SymmetricHasher;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Random;

/** The encoder {@code monotone}. A collection that has one screens {@code contains} with it. */
public final class MonotoneEncoderType implements GraphEncoderType {
  public static final String NAME = "monotone";

  private static final int STEPS = 1500;
  private static final int FEWEST_GRAPHS = 32;
  private static final int GRAPHS_TO_HASH = 4000;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "a second, lossless screen for contains; it pays where graphs have few labels";
  }

  @Override
  public Encoder<Graph> read(EncoderFile file) {
    return new MonotoneEncoder(file);
  }

  @Override
  public Encoder<Graph> train(List<Graph> graphs, Relevance relevance, TrainingSettings settings) {
    Options.of("encoder " + NAME, settings(), settings);
    if (!relevance.task().equals(Task.CONTAINS)) {
      throw new KindredException("the encoder " + NAME + " learns only the task contains");
    }
    List<Graph> sample = graphs.stream().filter(graph -> graph.nodeCount() > 0).toList();
    Device device = Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS);
    MonotoneTraining training =
        new MonotoneTraining(
            MonotoneFeatures.fit(sample), Parameters.seeded(device, settings.seed()));
    int steps = sample.size() < FEWEST_GRAPHS ? 0 : settings.steps().orElse(STEPS);
    if (steps > 0) {
      training.train(sample, relevance, steps, settings);
    }
    MonotoneNetwork network = training.rounded();
    List<Graph> typical = TrainingSample.typical(sample, new Random(settings.seed()));
    List<SortedCoordinates> embedded =
        typical.stream().limit(GRAPHS_TO_HASH).map(network::embed).toList();
    EncoderFile.Builder file = EncoderFile.builder(NAME, Task.CONTAINS);
    MonotoneEncoder.write(file, network, SymmetricHasher.fit(embedded, settings.seed()));
    Provenance provenance = new Provenance();
    graphs.forEach(provenance::add);
    return read(file.provenance(provenance.describe(settings, steps, device.label())).build());
  }
}

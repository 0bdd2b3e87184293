package io.kindred.embedders.retrieval;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.Batches;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.tensor.Device;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.StoredHasher;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Optional;

/**
 * A graph network with its levels and hash functions.
 *
 * <p>Beside what {@link GraphModel} stores, its file has the settings {@code layout}, {@code
 * cost.deletion} and {@code cost.insertion}, and the arrays {@code quantiser}, {@code
 * hasher.similarity} and {@code hasher.task}.
 */
public final class RetrievalEncoder implements NodeEncoder {

  private static final int LAYOUT = 1;

  /** What is fitted once the network is trained. */
  record Fitted(Quantiser quantiser, StoredHasher similarity, StoredHasher task) {}

  private final EncoderFile file;
  private final GraphArchitecture architecture;
  private final NodeEmbedder network;
  private final Quantiser quantiser;
  private final Ranking similarity;
  private final Ranking taskRanking;

  public RetrievalEncoder(EncoderFile file, GraphArchitecture architecture, Device device) {
    if (file.intSetting("layout") != LAYOUT) {
      throw new IllegalArgumentException("its layout is too new; upgrade Kindred");
    }
    this.file = file;
    this.architecture = architecture;
    network = new NodeEmbedder(GraphModel.read(architecture, file, device));
    quantiser = Quantiser.fromFloats(file.array("quantiser").values());
    similarity = ranking(CoordinateCost.EQUAL, file.array("hasher.similarity"));
    CoordinateCost cost =
        new CoordinateCost(
            file.doubleSetting("cost.deletion"), file.doubleSetting("cost.insertion"));
    taskRanking = ranking(cost, file.array("hasher.task"));
  }

  private static Ranking ranking(CoordinateCost cost, EncoderFile.Floats hasher) {
    return new Ranking(cost, StoredHasher.fromFloats(hasher.values()));
  }

  static void write(
      EncoderFile.Builder file, GraphModel model, CoordinateCost cost, Fitted fitted) {
    file.setting("layout", LAYOUT);
    model.write(file);
    file.setting("cost.deletion", cost.deletion()).setting("cost.insertion", cost.insertion());

    file.array("quantiser", fitted.quantiser.toFloats());
    file.array("hasher.similarity", fitted.similarity.toFloats());
    file.array("hasher.task", fitted.task.toFloats());
  }

  @Override
  public EncoderFile file() {
    return file;
  }

  @Override
  public Class<Graph> input() {
    return Graph.class;
  }

  @Override
  public Encoding encode(Graph graph) {
    return new Encoding(sort(nodeVectors(graph)), Metadata.EMPTY);
  }

  @Override
  public List<Optional<Encoding>> encodeAll(List<Graph> graphs) {
    return Batches.map(network.model(), graphs, network::embedEach).stream()
        .map(embedded -> embedded.map(nodes -> new Encoding(sort(nodes), Metadata.EMPTY)))
        .toList();
  }

  @Override
  public VectorSet nodeVectors(Graph graph) {
    return network.embed(graph);
  }

  @Override
  public SortedCoordinates sort(VectorSet nodes) {
    return quantiser.sort(nodes);
  }

  @Override
  public Encoder<Graph> on(Device device) {
    return new RetrievalEncoder(file, architecture, device);
  }

  @Override
  public double levelSize() {
    return quantiser.levelSize();
  }

  @Override
  public Ranking similarity() {
    return similarity;
  }

  @Override
  public Optional<Ranking> taskRanking() {
    return Optional.of(taskRanking);
  }
}

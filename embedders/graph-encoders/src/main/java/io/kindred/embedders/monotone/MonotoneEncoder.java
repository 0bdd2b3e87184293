package io.kindred.embedders.monotone;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.DominanceHasher;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.StoredHasher;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A monotone network with its hash functions. Its file has the settings {@code layout}, {@code
 * node-labels} and {@code edge-labels}, and the arrays {@code weight0}, {@code bias0} and so on,
 * and {@code hasher.similarity}.
 */
final class MonotoneEncoder implements Encoder<Graph> {
  private static final int LAYOUT = 1;
  private static final int DIMENSION = MonotoneTraining.DIMENSION;

  private final EncoderFile file;
  private final MonotoneNetwork network;
  private final Ranking similarity;

  MonotoneEncoder(EncoderFile file) {
    if (file.intSetting("layout") != LAYOUT) {
      throw new IllegalArgumentException("its layout is too new; upgrade Kindred");
    }
    this.file = file;
    MonotoneFeatures features =
        new MonotoneFeatures(
            file.listSetting("node-labels", String.class),
            file.listSetting("edge-labels", String.class));
    List<MonotoneNetwork.Layer> layers = new ArrayList<>();
    for (int layer = 0; layer < MonotoneTraining.LAYERS; layer++) {
      int inputs = 2 * (layer == 0 ? features.width() : DIMENSION);
      layers.add(
          MonotoneNetwork.Layer.of(
              file.values("weight" + layer, inputs, DIMENSION),
              file.values("bias" + layer, DIMENSION)));
    }
    network = new MonotoneNetwork(features, layers);
    similarity =
        new Ranking(
            CoordinateCost.EQUAL,
            StoredHasher.fromFloats(file.array("hasher.similarity").values()));
  }

  static void write(EncoderFile.Builder file, MonotoneNetwork network, StoredHasher similarity) {
    file.setting("layout", LAYOUT);
    file.setting("node-labels", network.features().nodeLabels());
    file.setting("edge-labels", network.features().edgeLabels());
    for (int i = 0; i < network.layers().size(); i++) {
      MonotoneNetwork.Layer layer = network.layers().get(i);
      file.array("weight" + i, layer.weightValues(), layer.weights().length / DIMENSION, DIMENSION);
      file.array("bias" + i, layer.biasValues(), DIMENSION);
    }
    file.array("hasher.similarity", similarity.toFloats());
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
    return new Encoding(network.embed(graph), Metadata.EMPTY);
  }

  @Override
  public double levelSize() {
    return 1.0 / SortedCoordinates.MAX_LEVEL;
  }

  @Override
  public Ranking similarity() {
    return similarity;
  }

  @Override
  public Optional<Ranking> taskRanking() {
    return Optional.of(new Ranking(CoordinateCost.HINGE, new DominanceHasher(DIMENSION)));
  }
}

package io.kindred.embedders.property;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.Batches;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A graph network that predicts properties. Graphs are similar to it where the vectors that its
 * head reads are.
 *
 * <p>Beside what {@link GraphModel}, {@link Targets} and {@link VectorCodes} store, its file has
 * the settings {@code layout} and {@code of-nodes}. The head's weights begin with {@code head.}.
 */
public final class PropertyEncoder implements VectorEncoder<Graph> {
  private static final int LAYOUT = 1;

  private final EncoderFile file;
  private final GraphArchitecture architecture;
  private final Predictor predictor;
  private final VectorCodes codes;

  public PropertyEncoder(EncoderFile file, GraphArchitecture architecture, Device device) {
    if (file.intSetting("layout") != LAYOUT) {
      throw new IllegalArgumentException("its layout is too new; upgrade Kindred");
    }
    this.file = file;
    this.architecture = architecture;
    this.predictor =
        new Predictor(
            GraphModel.read(architecture, file, device),
            Targets.read(file),
            file.booleanSetting("of-nodes"));
    this.codes = VectorCodes.read(file);
  }

  static void write(EncoderFile.Builder file, Predictor predictor, VectorCodes codes) {
    predictor.model().write(file);
    predictor.targets().write(file);
    codes.write(file);
    file.setting("layout", LAYOUT).setting("of-nodes", predictor.isOfNodes());
  }

  /** Predicts for many graphs at once, and for graphs whose nodes have attributes. */
  public Predictor predictor() {
    return predictor;
  }

  /** Whether it predicts properties of nodes, which an {@link Encoding} does not hold. */
  public boolean isOfNodes() {
    return predictor.isOfNodes();
  }

  /** What it predicts for each node, if it {@link #isOfNodes}. */
  public List<Metadata> predictNodes(Graph graph) {
    int[] nodes = IntStream.range(0, graph.nodeCount()).toArray();
    if (nodes.length == 0) {
      return List.of();
    }
    List<Metadata> unknown = Collections.nCopies(nodes.length, Metadata.EMPTY);
    return predictor.predict(List.of(Example.ofNodes(graph, nodes, unknown)));
  }

  @Override
  public Encoding encode(Graph graph) {
    return encodeTogether(List.of(predictor.model().prepare(graph))).get(0);
  }

  @Override
  public List<Optional<Encoding>> encodeAll(List<Graph> graphs) {
    return Batches.map(predictor.model(), graphs, this::encodeTogether);
  }

  private List<Encoding> encodeTogether(List<GraphModel.Prepared> graphs) {
    try (Tape tape = Tape.inference(predictor.model().parameters().device())) {
      Tensor summaries = predictor.summaries(tape, graphs);
      List<float[]> vectors = summaries.toRows();
      List<float[]> outputs = isOfNodes() ? List.of() : predictor.head(summaries).toRows();
      List<Encoding> encodings = new ArrayList<>();
      for (int i = 0; i < graphs.size(); i++) {
        Metadata predictions =
            isOfNodes() ? Metadata.EMPTY : predictor.targets().predictions(outputs.get(i));
        encodings.add(new Encoding(codes.coordinates(vectors.get(i)), predictions));
      }
      return encodings;
    }
  }

  @Override
  public Class<Graph> input() {
    return Graph.class;
  }

  @Override
  public Encoder<Graph> on(Device device) {
    return new PropertyEncoder(file, architecture, device);
  }

  @Override
  public VectorCodes codes() {
    return codes;
  }

  @Override
  public EncoderFile file() {
    return file;
  }
}

package io.kindred.index;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Task;
import io.kindred.embedders.property.PropertyEncoder;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.train.Training;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * What an encoder file holds. Immutable and thread-safe.
 *
 * <pre>{@code
 * TrainedEncoder solubility =
 *     TrainedEncoder.train(TrainingRequest.of(Path.of("esol.csv")).targets(List.of("logS")).build());
 * Metadata predicted = solubility.predict(Query.smiles("CCO"));
 * }</pre>
 */
@PublicApi
public final class TrainedEncoder {
  private final Encoder<?> encoder;

  private TrainedEncoder(Encoder<?> encoder) {
    this.encoder = encoder;
  }

  /** Trains on the request's files. */
  public static TrainedEncoder train(TrainingRequest request) {
    try {
      return new TrainedEncoder(Training.onFiles(request.job).run(TrainingMonitor.NONE));
    } catch (IOException e) {
      throw new KindredException("training failed: " + e.getMessage(), e);
    }
  }

  public static TrainedEncoder read(Path file) {
    return new TrainedEncoder(EncoderStore.read(file));
  }

  /** Writes the file that {@link IndexRequest.Builder#encoder} takes, whole or not at all. */
  public void save(Path file) {
    try {
      EncoderStore.write(encoder.toBytes(), file);
    } catch (IOException e) {
      throw Source.of(file).failure(e);
    }
  }

  /** Such as {@code gated}. */
  public String architecture() {
    return encoder.architecture();
  }

  /** Such as {@code contains}; for edit distance, followed by the costs. */
  public String task() {
    return encoder.task().toString();
  }

  /** Its data, settings, seed, versions and validation figures. */
  public Metadata provenance() {
    return encoder.provenance();
  }

  /**
   * What it predicts about a graph or a model.
   *
   * @throws InvalidRequestException unless it was trained on the labels of whole items
   */
  public Metadata predict(Query item) {
    if (encoder.task().kind() != Task.Kind.PREDICT) {
      throw new InvalidRequestException("this encoder was not trained on labels");
    } else if (encoder instanceof PropertyEncoder property && property.isOfNodes()) {
      throw new InvalidRequestException("this encoder predicts for nodes; use predictNodes");
    }
    return encoder.input() == Graph.class
        ? encoder.encodeAny(item.asGraph()).predictions()
        : QueryResolver.encode(item.asFile(), encoder).predictions();
  }

  /**
   * What it predicts about each node of a graph.
   *
   * @throws InvalidRequestException unless it was trained on the labels of nodes
   */
  public List<Metadata> predictNodes(Query graph) {
    if (encoder instanceof PropertyEncoder property && property.isOfNodes()) {
      return List.copyOf(property.predictNodes(graph.asGraph()));
    }
    throw new InvalidRequestException("this encoder was not trained on the labels of nodes");
  }
}

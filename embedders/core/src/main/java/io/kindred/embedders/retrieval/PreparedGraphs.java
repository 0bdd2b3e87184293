package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Prepares the graphs of one training run for its model, and passes over those that it refuses. */
final class PreparedGraphs {
  private final GraphModel model;
  private final TrainingMonitor monitor;

  /** The user's graphs that have not been refused. Pieces and made-up queries have no name. */
  private final Set<Graph> given = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Soft, as the pair features of thousands of graphs can fill a small heap. */
  private final IdentityHashMap<Graph, SoftReference<GraphModel.Prepared>> kept =
      new IdentityHashMap<>();

  private String lastCause = "";

  PreparedGraphs(GraphModel model, TrainingMonitor monitor) {
    this.model = model;
    this.monitor = monitor;
  }

  /** Those of the user's graphs that are of a kind that the model accepts. */
  List<Graph> accepted(List<Graph> graphs) {
    List<Graph> accepted = new ArrayList<>();
    for (Graph graph : graphs) {
      given.add(graph);
      model
          .accepts()
          .refusal(graph)
          .ifPresentOrElse(cause -> refuse(graph, cause), () -> accepted.add(graph));
    }
    return graphs.isEmpty() ? accepted : requireSome(accepted);
  }

  /** Prepares the graphs for repeated use, and returns those that the model takes. */
  List<Graph> keep(List<Graph> graphs) {
    List<Graph> taken = new ArrayList<>();
    for (Graph graph : graphs) {
      attempt(graph)
          .ifPresent(
              prepared -> {
                kept.put(graph, new SoftReference<>(prepared));
                taken.add(graph);
              });
    }
    return taken;
  }

  /** Prepares a graph that the model is known to take. */
  GraphModel.Prepared of(Graph graph) {
    SoftReference<GraphModel.Prepared> reference = kept.get(graph);
    GraphModel.Prepared prepared = reference == null ? null : reference.get();
    return prepared != null ? prepared : model.prepare(graph);
  }

  Optional<GraphModel.Prepared> attempt(Graph graph) {
    try {
      return Optional.of(of(graph));
    } catch (KindredException refusal) {
      refuse(graph, String.valueOf(refusal.getMessage()));
      return Optional.empty();
    }
  }

  private void refuse(Graph graph, String cause) {
    lastCause = cause;
    if (given.remove(graph)) {
      monitor.refused(graph, cause);
    }
  }

  /** Refuses an empty list of what the model has taken. */
  <T> List<T> requireSome(List<T> taken) {
    if (taken.isEmpty()) {
      throw new KindredException("the encoder takes none of the graphs; of the last, " + lastCause);
    }
    return taken;
  }
}

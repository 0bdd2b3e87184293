package io.kindred.embedders.mvprobe;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Targets;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A {@link ProbeNetwork} and the head on its embedding. */
record ProbePredictor(Parameters parameters, ProbeNetwork network, UnaryOperator<Tensor> head) {
  static ProbePredictor of(
      Parameters parameters,
      ProbeArchitecture architecture,
      ProbeInput view,
      Targets targets,
      Optional<ClassVectors> classes) {
    Parameters scope = parameters.scope("head");
    int embedding = architecture.embedding();
    return new ProbePredictor(
        parameters,
        new ProbeNetwork(parameters, architecture, view),
        classes
            .map(vectors -> vectors.head(scope, embedding))
            .orElseGet(() -> new Linear(scope, embedding, targets.width())::apply));
  }
}

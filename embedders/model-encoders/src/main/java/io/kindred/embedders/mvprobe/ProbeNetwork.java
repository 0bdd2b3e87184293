package io.kindred.embedders.mvprobe;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * MVProbe's embedding. Each branch has its own probes and its own projection, which maps every
 * probe's scaled response to d values, without a bias and through a ReLU, as the authors' code
 * does. One linear map takes all branches' {@code r * d} features to the embedding.
 */
final class ProbeNetwork {
  private record Arm(ProbeBranch branch, Parameter probes, Parameter projection) {}

  private final ProbeArchitecture architecture;
  private final ProbeInput view;
  private final List<Arm> arms = new ArrayList<>();
  private final @Nullable Parameter fusionLogits;
  private final Linear encoder;

  ProbeNetwork(Parameters parameters, ProbeArchitecture architecture, ProbeInput view) {
    this.architecture = architecture;
    this.view = view;
    int r = architecture.probes();
    int d = architecture.projection();
    for (ProbeBranch branch : architecture.branches()) {
      ProbedLayer shape = networkFor(branch).map(WholeNetwork::asLayer).orElse(view.layer());
      int inputs = branch.probeLength(shape);
      int outputs = branch.responseLength(shape);
      Parameters own = parameters.scope(branch.label);
      arms.add(
          new Arm(
              branch,
              own.declare("probes", Initializer.xavier(inputs, r), inputs, r),
              own.declare("projection", Initializer.fanIn(outputs), outputs, d)));
    }
    int groups = Arrays.stream(fusionGroups()).max().orElseThrow() + 1;
    fusionLogits = groups > 1 ? parameters.declare("fusion", Initializer.ZEROS, groups) : null;
    encoder =
        new Linear(parameters.scope("encoder"), arms.size() * r * d, architecture.embedding());
  }

  /** The embeddings, as {@code [batch, embedding]}. */
  Tensor embed(Tape tape, List<ProbeInput.Weights> batch) {
    MatrixBatch matrices =
        new MatrixBatch(tape, batch.stream().map(ProbeInput.Weights::matrix).toList());
    List<List<float[]>> networks = batch.stream().map(ProbeInput.Weights::network).toList();
    List<Tensor> features = new ArrayList<>();
    for (Arm arm : arms) {
      Tensor probes = tape.of(arm.probes());
      Tensor response =
          networkFor(arm.branch())
              .map(whole -> whole.respond(networks, probes))
              .orElseGet(() -> arm.branch().respond(matrices, probes));
      Tensor projected =
          architecture.scaling().apply(response).transposedMatmul(tape.of(arm.projection()));
      features.add(projected.relu().reshape(batch.size(), 1, -1));
    }
    Tensor joined = Tensor.concat(1, features);
    if (fusionLogits != null) {
      Tensor weights = tape.of(fusionLogits).softmax(0).mul(fusionLogits.size());
      joined = joined.mul(weights.gather(fusionGroups()).unsqueeze(1));
    }
    return encoder.apply(joined.reshape(batch.size(), -1));
  }

  private Optional<WholeNetwork> networkFor(ProbeBranch branch) {
    return view.network().filter(whole -> branch == ProbeBranch.ROW);
  }

  /** For each branch, which learned weight it takes. */
  private int[] fusionGroups() {
    List<ProbeBranch> branches = architecture.branches();
    List<Integer> orders = branches.stream().map(branch -> branch.order).distinct().toList();
    return switch (architecture.fusion()) {
      case CONCAT -> new int[branches.size()];
      case BRANCH -> IntStream.range(0, branches.size()).toArray();
      case ORDER -> branches.stream().mapToInt(branch -> orders.indexOf(branch.order)).toArray();
    };
  }
}

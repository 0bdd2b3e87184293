package io.kindred.cli.prune;

import io.kindred.cli.common.Subcommand;
import io.kindred.embedders.gradmetanet.WeightPruning;
import io.kindred.embedders.shapkan.Criterion;
import io.kindred.embedders.shapkan.Game;
import io.kindred.embedders.shapkan.NeuronScorer;
import io.kindred.embedders.shapkan.PruneMethod;
import io.kindred.embedders.shapkan.Sampling;
import io.kindred.embedders.wskan.MaskOracle;
import io.kindred.embedders.wskan.WsKanEncoder;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Names;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code prune} chooses what goes. */
final class PruneMethodOptions {
  private static final double DEFAULT_LIMIT = 0.01;
  private static final double DEFAULT_SHARE = 0.5;

  /** The values of {@code --method}. */
  enum Method {
    SHAPLEY,
    MAGNITUDE,
    ATTRIBUTION,
    RANDOM,
    DROPKAN,
    ORACLE,
    FISHER,
    SURGEON
  }

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "For neurons: shapley (default), magnitude, attribution or random. For edges: dropkan or oracle. For the weights of a network that is no KAN: fisher or surgeon.")
  @Nullable String method;

  @Option(
      names = "--encoder",
      paramLabel = "FILE",
      description = "Prune the edges that a ws-kan encoder's mask names.")
  @Nullable Path encoder;

  @Option(
      names = "--ratio",
      split = ",",
      paramLabel = "R",
      description =
          "Drop neurons with less than this share of their layer's score; by default 0.01. For dropkan, the share of edges; for fisher and surgeon, that of weights, by default 0.5.")
  List<Double> ratio = new ArrayList<>();

  @Option(
      names = "--number",
      split = ",",
      paramLabel = "N",
      description =
          "Drop this many neurons from each hidden layer. Each limit may be a list, with one value per layer.")
  List<Double> number = new ArrayList<>();

  @Option(
      names = "--threshold",
      split = ",",
      paramLabel = "T",
      description = "Drop what scores less than this.")
  List<Double> threshold = new ArrayList<>();

  @Option(
      names = "--game",
      paramLabel = "NAME",
      description = "For shapley: prediction (default) or validation.")
  @Nullable String game;

  @Option(
      names = "--orders",
      paramLabel = "N",
      description = "The most orders sampled in a wide layer; by default 1024.")
  @Nullable Integer orders;

  @Option(
      names = "--no-antithetic",
      description = "Do not pair each sampled order with its reverse.")
  boolean plainOrders;

  /** The method, if it is one for the weights of a network that is no KAN. */
  Optional<WeightPruning> ofWeights() {
    return switch (chosen()) {
      case FISHER -> Optional.of(WeightPruning.FISHER);
      case SURGEON -> Optional.of(WeightPruning.SURGEON);
      default -> Optional.empty();
    };
  }

  /** The share of the weights that {@link #ofWeights} drops. */
  double shareOfWeights() {
    boolean forKans =
        !number.isEmpty()
            || !threshold.isEmpty()
            || encoder != null
            || game != null
            || orders != null
            || plainOrders;
    double share = ratio.isEmpty() ? DEFAULT_SHARE : ratio.get(0);
    if (forKans || ratio.size() > 1 || !(share >= 0 && share <= 1)) {
      throw new InvalidRequestException(
          "fisher and surgeon take one --ratio from 0 to 1, and no other limit or method's option");
    }
    return share;
  }

  private Method chosen() {
    return method == null ? Method.SHAPLEY : Names.parse(Method.class, "method", method);
  }

  /** The chosen method; {@code source} names the KAN in messages. */
  PruneMethod get(String source, long seed) {
    Subcommand.requireAtMostOne(
        "--ratio, --number, --threshold and --encoder",
        !ratio.isEmpty(),
        !number.isEmpty(),
        !threshold.isEmpty(),
        encoder != null);
    Subcommand.requireAtMostOne("--method and --encoder", method != null, encoder != null);
    Method chosen = chosen();
    if ((chosen != Method.SHAPLEY || encoder != null)
        && (game != null || orders != null || plainOrders)) {
      throw new InvalidRequestException(
          "--game, --orders and --no-antithetic apply to --method shapley");
    }
    if (encoder != null) {
      if (!(EncoderStore.read(encoder) instanceof WsKanEncoder masks)) {
        throw new InputException(
            encoder.toString(), "only a ws-kan encoder predicts a pruning mask");
      }
      return masks.pruning(source);
    }
    try {
      return byName(chosen, seed);
    } catch (KindredException wrongValue) {
      throw new InvalidRequestException(String.valueOf(wrongValue.getMessage()));
    }
  }

  private PruneMethod byName(Method chosen, long seed) {
    Criterion.Kind byScore = Criterion.Kind.THRESHOLD;
    return switch (chosen) {
      case SHAPLEY -> PruneMethod.neurons(shapley(seed), criterion(Criterion.Kind.RATIO));
      case MAGNITUDE -> PruneMethod.neurons(NeuronScorer.magnitude(), criterion(byScore));
      case ATTRIBUTION -> PruneMethod.neurons(NeuronScorer.attribution(), criterion(byScore));
      case RANDOM ->
          PruneMethod.neurons(NeuronScorer.random(seed), criterion(Criterion.Kind.RATIO));
      case FISHER, SURGEON -> throw new IllegalStateException(chosen + " prunes no KAN");
      case DROPKAN ->
          PruneMethod.dropKan(edgeLimit(Criterion.Kind.RATIO, "dropkan takes one --ratio"), seed);
      case ORACLE -> MaskOracle.pruning(edgeLimit(byScore, "oracle takes one --threshold"));
    };
  }

  private NeuronScorer shapley(long seed) {
    Sampling usual = Sampling.defaults(seed);
    return NeuronScorer.shapley(
        game == null ? Game.PREDICTION : Names.parse(Game.class, "game", game),
        new Sampling(
            !plainOrders, orders == null ? usual.maxOrders() : orders, usual.tolerance(), seed));
  }

  private Criterion criterion(Criterion.Kind byDefault) {
    if (!ratio.isEmpty()) {
      return new Criterion(Criterion.Kind.RATIO, ratio);
    } else if (!number.isEmpty()) {
      return new Criterion(Criterion.Kind.NUMBER, number);
    } else if (!threshold.isEmpty()) {
      return new Criterion(Criterion.Kind.THRESHOLD, threshold);
    }
    return Criterion.of(byDefault, DEFAULT_LIMIT);
  }

  private double edgeLimit(Criterion.Kind kind, String rule) {
    Criterion given = criterion(kind);
    if (given.kind() != kind || given.limits().size() != 1) {
      throw new InvalidRequestException(rule);
    }
    return given.limits().get(0);
  }
}

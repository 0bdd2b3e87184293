package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.ledger.Settled;
import io.kindred.embedders.lineage.sketch.Layout;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.EarlierReading;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The sketch that release 0.1.0 made of a file that is read differently today, by which a query
 * finds what that release stored.
 *
 * @param whole whether every weight entered its digest
 */
public record EarlierSketch(ModelSketch sketch, boolean whole) {
  private static final String SAME_PART =
      "The earlier release that sketched the stored model would have kept the same of the query,"
          + " but that does not account for every weight; indexing it again would.";

  /** Nothing if that release refused the file. */
  public static Optional<EarlierSketch> of(EarlierReading reading) {
    // The digest leaves out whole-number vectors, in which bitsandbytes packs its matrices.
    Set<String> passedOver =
        reading.then().tensors().stream()
            .filter(tensor -> tensor.kind() == StoredTensor.Kind.INTEGER && isVector(tensor))
            .map(StoredTensor::name)
            .collect(Collectors.toSet());
    boolean whole =
        reading.sawAll()
            && reading.now().unread().isEmpty()
            && reading.now().tensors().stream()
                .noneMatch(tensor -> !isVector(tensor) && passedOver.contains(tensor.name()));
    try {
      return Optional.of(new EarlierSketch(ModelSketch.samplesOf(reading.then()), whole));
    } catch (InputException noFiniteWeights) {
      return Optional.empty();
    }
  }

  private static boolean isVector(StoredTensor tensor) {
    return Layout.of(tensor.shape()).isVector();
  }

  /**
   * The better verdict on a sketch of format 1. This sketch may have sampled scales and no codes,
   * so it never shows a copy, and shows identity only by a digest of every weight.
   *
   * @param today the verdict of the query as it is read today
   */
  public Kinship improve(Kinship today, ModelSketch candidate) {
    Kinship then = Lineage.compare(sketch, candidate);
    if (whole && then.verdict() == Verdict.IDENTICAL) {
      return then;
    }
    if (!then.verdict().isKin()) {
      return today;
    }
    LayerMatches samples = new LayerMatches(sketch.contents(), candidate.contents(), Settled.NONE);
    boolean sameDigest = sketch.digest().equals(candidate.digest());
    Kinship related =
        new Kinship(
            Verdict.RELATED,
            Verdict.RELATED.score(samples.nearness()),
            sameDigest
                ? SAME_PART
                : Explanations.of(Verdict.RELATED, samples) + SampledComparison.REMEDY,
            samples.evidence(),
            // Of the weights themselves, no more is known to have been compared.
            today.coverage(),
            Optional.empty(),
            Optional.empty());
    // Only this sketch counts tensors as the candidate does, and so notices repeated layers.
    return today.verdict() == Verdict.IDENTICAL || related.score() > today.score()
        ? related
        : today;
  }
}

package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.Kinship;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The descents that the weights show among a few related models. */
public final class Pedigree {
  /** A child, and one of its parents. */
  public record Edge(String child, Parentage parent) {}

  private Pedigree() {}

  /**
   * The evident parents of each model that has any.
   *
   * @param kinships row i holds the verdicts on model i against those before it
   */
  public static List<Edge> of(List<NamedSketch> models, List<List<Kinship>> kinships) {
    List<NamedSketch> traced =
        models.stream().filter(model -> model.sketch().inventory().isPresent()).toList();
    if (traced.isEmpty()) {
      return List.of();
    }
    Merges merges =
        new Merges(
            new Differences(
                traced.stream().flatMap(m -> m.sketch().inventory().stream()).toList()));
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < traced.size(); i++) {
      NamedSketch child = traced.get(i);
      int place = i;
      source(models.indexOf(child), models, kinships)
          .map(Stream::of)
          .or(() -> merges.of(place).map(merge -> merge.named(parent -> traced.get(parent).id())))
          .orElseGet(Stream::empty)
          .forEach(parent -> edges.add(new Edge(child.id(), parent)));
    }
    return edges;
  }

  /** The nearest model that this one rounds, prunes or repeats. */
  private static Optional<Parentage> source(
      int model, List<NamedSketch> models, List<List<Kinship>> kinships) {
    Parentage best = null;
    double highest = 0;
    for (int other = 0; other < models.size(); other++) {
      if (other != model) {
        Kinship kinship = kinships.get(Math.max(model, other)).get(Math.min(model, other));
        Optional<Precedence> direction = Precedence.of(kinship);
        if (direction.isPresent()
            && direction.get().queryIsLater() == (model > other)
            && kinship.score() > highest) {
          best = new Parentage(models.get(other).id(), 1, true, direction.get().evidence());
          highest = kinship.score();
        }
      }
    }
    return Optional.ofNullable(best);
  }
}

package io.kindred.index.search;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.embedders.lineage.ledger.AdapterFit;
import io.kindred.embedders.lineage.origin.NamedSketch;
import io.kindred.embedders.lineage.origin.Precedence;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.index.Origin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A base that a model's files name.
 *
 * @param item the collection's model of that name
 */
record ClaimedBase(String name, Optional<NamedSketch> item) {
  private static final int MOST_IDS = 100_000;
  private static final Pattern SEPARATORS = Pattern.compile("[/\\\\@:]");
  private static final Pattern EXTENSION = Pattern.compile("\\.[a-z]{2,11}$");

  private record Checked(String name, Optional<String> id, Status status, String evidence)
      implements Origin.Claim {}

  static List<ClaimedBase> allOf(ModelSketch query, Optional<String> ownId, CollectionView view)
      throws IOException {
    List<ClaimedBase> claims = new ArrayList<>();
    for (String name : query.inventory().map(Inventory::statedBases).orElse(List.of())) {
      if (!segments(name).isEmpty()) {
        claims.add(of(name, query, ownId, view));
      }
    }
    return claims;
  }

  private static ClaimedBase of(
      String name, ModelSketch query, Optional<String> ownId, CollectionView view)
      throws IOException {
    List<String> named =
        view.idsStartingWith("", MOST_IDS).stream()
            .filter(id -> !ownId.equals(Optional.of(id)) && likeness(id, name) > 0)
            .sorted(Comparator.comparingInt(id -> -likeness(id, name)))
            .toList();
    Optional<NamedSketch> item = Optional.empty();
    // A repository may have several revisions and files, of which any will do.
    for (String id :
        named.stream()
            .filter(id -> likeness(id, name) == likeness(named.get(0), name))
            .limit(8)
            .toList()) {
      ClaimedBase claim =
          new ClaimedBase(name, Optional.of(new NamedSketch(id, OriginSearch.sketch(id, view))));
      if (claim.check(query).status() == Origin.Claim.Status.CONSISTENT) {
        return claim;
      }
      item = item.or(claim::item);
    }
    return new ClaimedBase(name, item);
  }

  /** 2 if the id holds the whole name, 1 if it holds the name without its owner, else 0. */
  private static int likeness(String id, String name) {
    List<String> parts = segments(id);
    List<String> wanted = segments(name);
    if (Collections.indexOfSubList(parts, wanted) >= 0) {
      return 2;
    }
    return parts.contains(wanted.get(wanted.size() - 1)) ? 1 : 0;
  }

  private static List<String> segments(String path) {
    return SEPARATORS
        .splitAsStream(EXTENSION.matcher(path.toLowerCase(Locale.ROOT)).replaceFirst(""))
        .filter(part -> !part.isEmpty() && !part.equals(".") && !part.equals(".."))
        .toList();
  }

  Optional<String> id() {
    return item.map(NamedSketch::id);
  }

  Origin.Claim check(ModelSketch query) {
    if (item.isEmpty()) {
      return checked(Origin.Claim.Status.UNCHECKED, "the collection has no model of this name");
    }
    Inventory own = query.inventory().orElseThrow();
    Optional<Inventory> base = item.get().sketch().inventory();
    if (own.isAdapter() && base.filter(Inventory::isAdapter).isEmpty()) {
      return base.map(model -> AdapterFit.of(own, model))
          .map(
              fit ->
                  checked(
                      fit.fits()
                          ? Origin.Claim.Status.CONSISTENT
                          : Origin.Claim.Status.CONTRADICTED,
                      fit.describe()))
          .orElse(checked(Origin.Claim.Status.UNCHECKED, LineageSearch.EARLIER));
    }
    Kinship kinship = Lineage.compare(query, item.get().sketch());
    Optional<Precedence> reversed =
        Precedence.of(kinship).filter(direction -> !direction.queryIsLater());
    if (reversed.isPresent() && kinship.verdict() != Verdict.COPY) {
      return checked(
          Origin.Claim.Status.CONTRADICTED, "it is a descendant: " + reversed.get().evidence());
    }
    if (kinship.verdict().isKin()) {
      return checked(
          Origin.Claim.Status.CONSISTENT,
          String.format(
              Locale.ROOT,
              "the verdict is %s, with a score of %.3f",
              kinship.verdict().label(),
              kinship.score()));
    }
    boolean blind =
        !own.unread().isEmpty()
            || base.filter(model -> model.unread().isEmpty() && !model.isAdapter()).isEmpty();
    return checked(
        blind ? Origin.Claim.Status.UNCHECKED : Origin.Claim.Status.CONTRADICTED,
        kinship.explanation());
  }

  private Origin.Claim checked(Origin.Claim.Status status, String evidence) {
    return new Checked(name, id(), status, evidence);
  }
}

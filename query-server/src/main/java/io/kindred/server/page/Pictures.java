package io.kindred.server.page;

import io.kindred.embedders.tokens.TokenOverlap;
import io.kindred.index.Mode;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.exception.CDKException;

/**
 * Draws the hits of one search. A picture has {@code nodeCount} and {@code edgeCount}, and either
 * {@code svg} or what a {@link GraphPicture} has. Not thread-safe.
 */
final class Pictures {
  /** A graph with its layout, if it is drawn as a molecule. */
  private record Drawable(Graph graph, @Nullable MoleculePicture molecule) {}

  private final Mode mode;
  private final @Nullable Drawable query;

  private final @Nullable TokenOverlap overlap;

  /**
   * For a search in this mode, or with no query, for items by themselves.
   *
   * @param overlap what shades the hits, if the search ranked by it
   */
  Pictures(Mode mode, @Nullable ResolvedQuery subject, @Nullable TokenOverlap overlap) {
    this.overlap = overlap;
    this.mode = mode;
    if (subject instanceof ResolvedQuery.OfGraph given) {
      query = drawable(given.graph(), Molecules.isMolecule(given.graph()));
    } else if (subject instanceof ResolvedQuery.OfPattern smarts) {
      Graph definite = Molecules.withoutDetails(smarts.pattern().definitePart());
      query = drawable(Molecules.withPattern(definite, smarts.pattern()), true);
    } else {
      query = null;
    }
  }

  @Nullable Object ofQuery() {
    return query == null ? null : draw(query, new MarkedGraph(query.graph));
  }

  /** The hit's picture as {@code hit}, and as {@code query} the query's, if that has marks. */
  Object ofHit(Graph graph, int[] mapping) {
    Drawable hit = drawable(graph, Molecules.isMolecule(graph));
    Match match = query == null ? null : new Match(query.graph, graph);
    if (query == null || match == null || !match.fits(mapping)) {
      MarkedGraph marks = new MarkedGraph(graph);
      if (overlap != null) {
        marks.shade(overlap.byNode(graph));
      }
      return JsonText.object("hit", draw(hit, marks));
    }
    match.mark(mode, mapping);
    if (mode != Mode.CONTAINS && hit.molecule != null && query.molecule != null) {
      hit.molecule.turnLike(query.molecule, mapping);
    }
    Object markedQuery = match.query.hasMarks() ? draw(query, match.query) : null;
    return JsonText.object("hit", draw(hit, match.hit), "query", markedQuery);
  }

  private static Drawable drawable(Graph graph, boolean molecule) {
    if (!molecule || graph.nodeCount() == 0 || graph.nodeCount() > MoleculePicture.MOST_ATOMS) {
      return new Drawable(graph, null);
    }
    try {
      return new Drawable(graph, new MoleculePicture(graph));
    } catch (CDKException | RuntimeException beyondCdk) {
      return new Drawable(graph, null);
    }
  }

  private static Object draw(Drawable drawable, MarkedGraph marks) {
    Map<String, @Nullable Object> picture =
        svg(drawable, marks)
            .map(svg -> JsonText.object("svg", svg))
            .orElseGet(() -> GraphPicture.of(marks));
    picture.put("nodeCount", drawable.graph.nodeCount());
    picture.put("edgeCount", drawable.graph.edgeCount());
    return picture;
  }

  /** Empty where CDK cannot draw, as on a machine without fonts; the page then draws a graph. */
  private static Optional<String> svg(Drawable drawable, MarkedGraph marks) {
    try {
      return drawable.molecule == null
          ? Optional.empty()
          : Optional.of(drawable.molecule.svg(marks));
    } catch (CDKException | RuntimeException | LinkageError | InternalError beyondCdk) {
      return Optional.empty();
    }
  }
}

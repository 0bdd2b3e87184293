package io.kindred.index.search;

import io.kindred.embedders.lineage.EarlierSketch;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.store.EncoderEntry;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.chem.SmartsPatterns;
import io.kindred.storage.graph.query.QueryPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** A query once it is read. */
public sealed interface ResolvedQuery {
  /** A graph, with what its reader guessed or left out. */
  record OfGraph(Graph graph, List<String> notes) implements ResolvedQuery {
    public OfGraph(Graph graph) {
      this(graph, List.of());
    }

    /** The graph of a reader that reports to a listener. A molecule's notes concern its table. */
    public static OfGraph read(Function<Consumer<String>, Graph> reader) {
      List<String> notes = new ArrayList<>();
      Graph graph = reader.apply(notes::add);
      return new OfGraph(graph, Molecules.isMolecule(graph) ? List.of() : List.copyOf(notes));
    }
  }

  /** A SMARTS pattern. */
  record OfPattern(String text, QueryPattern pattern) implements ResolvedQuery {
    public OfPattern(String text) {
      this(text, SmartsPatterns.parse(text));
    }
  }

  /** An InChIKey, or its first blocks. */
  record OfInchiKey(String key) implements ResolvedQuery {}

  /**
   * A model.
   *
   * @param earlier its second sketch, if it needs one to meet sketches of format 1
   * @param encoding embeds it with one of the collection's encoders
   * @param family compares it without an encoder
   */
  record OfModel(
      Supplier<ModelSketch> sketch,
      Supplier<Optional<EarlierSketch>> earlier,
      Function<EncoderEntry, SortedCoordinates> encoding,
      Supplier<FamilyQuery> family)
      implements ResolvedQuery {}

  /** What the query says that a search does not honour, given whether that matches patterns. */
  default List<String> warnings(boolean matchesPatterns) {
    if (this instanceof OfPattern smarts) {
      return smarts.pattern.warnings();
    }
    List<String> warnings = new ArrayList<>();
    if (this instanceof OfGraph given && Molecules.pattern(given.graph).isPresent()) {
      QueryPattern pattern = QueryPattern.of(given.graph);
      warnings.addAll(pattern.warnings());
      if (!matchesPatterns && !pattern.isPlain(given.graph)) {
        warnings.add(
            "only an exact search in the mode contains honours atom lists and other query"
                + " features; here such atoms and bonds are unlabelled");
      }
    }
    return warnings;
  }
}

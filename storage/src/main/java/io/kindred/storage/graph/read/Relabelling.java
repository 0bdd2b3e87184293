package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.Multigraphs;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Drops labels, or reduces them by a pattern, in graphs of any format. Thread-safe. */
public final class Relabelling {
  /** A pattern may look at each character of a label so often; more means runaway backtracking. */
  private static final long READS_PER_CHARACTER = 10_000;

  private final @Nullable Pattern pattern;
  private final boolean dropsNodeLabels;
  private final boolean dropsEdgeLabels;
  private final Notes notes;

  public Relabelling(ReadOptions options, Notes notes) {
    String regex = options.values().getOrDefault(ReadOption.LABEL_PATTERN, "");
    String dropped = options.values().getOrDefault(ReadOption.DROP_LABELS, ReadOptions.NONE);
    this.pattern = regex.isEmpty() ? null : Pattern.compile(regex, Pattern.MULTILINE);
    this.dropsNodeLabels = dropped.matches("nodes|all");
    this.dropsEdgeLabels = dropped.matches("edges|all");
    this.notes = notes;
  }

  /** The same record, with its labels changed once it is parsed. */
  public PendingRecord applyTo(PendingRecord record) {
    if (pattern == null && !dropsNodeLabels && !dropsEdgeLabels) {
      return record;
    }
    return new PendingRecord() {
      @Override
      public GraphRecord parse() {
        return relabel(record.parse());
      }

      @Override
      public GraphRecord parseQuery() {
        // A query's options may be its collection's, which say nothing of a molecule.
        GraphRecord query = record.parseQuery();
        return Molecules.isMolecule(query.graph()) ? query : relabel(query);
      }

      @Override
      public int spelling() {
        return record.spelling();
      }
    };
  }

  private GraphRecord relabel(GraphRecord record) {
    Graph graph = record.graph();
    if (Molecules.isMolecule(graph)) {
      throw new InputException(
          record.place(),
          "a molecule's labels cannot be dropped or reduced; leave out --drop-labels and"
              + " --label-pattern, or ask for any atom or bond in SMARTS");
    }
    Map<String, String> reduced = new HashMap<>();
    UnaryOperator<String> reduce =
        label -> reduced.computeIfAbsent(label, text -> reduce(text, record.place()));
    Graph.Builder builder = Multigraphs.builderLike(graph);
    List<String> names = graph.nodeNames();
    for (int node = 0; node < graph.nodeCount(); node++) {
      builder.addNode(
          dropsNodeLabels ? "" : reduce.apply(graph.nodeLabel(node)),
          names.isEmpty() ? "" : names.get(node));
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      String label = dropsEdgeLabels ? "" : reduce.apply(graph.edgeLabel(edge));
      builder.addEdge(graph.source(edge), graph.target(edge), label);
    }
    Graph result = NodeFeatures.attach(builder.build(), NodeFeatures.of(graph));
    if (result.edgeCount() < graph.edgeCount()) {
      notes.add(Reading.MERGED_EDGES);
    }
    return new GraphRecord(
        record.id(),
        record.place(),
        result,
        record.metadata(),
        record.writtenNodes(),
        record.writtenEdges());
  }

  private String reduce(String label, String place) {
    Pattern regex = pattern;
    if (regex == null) {
      return label;
    }
    try {
      return LabelLists.of(LabelLists.members(label).stream().map(m -> matches(regex, m)).toList());
    } catch (Runaway | StackOverflowError e) {
      throw new InputException(
          place, "the label pattern takes too long on " + Words.quote(label) + "; simplify it", e);
    }
  }

  /** What the pattern's groups match, or without groups the pattern; with no match, the label. */
  private static String matches(Pattern regex, String label) {
    Matcher match = regex.matcher(new Metered(label));
    StringJoiner kept = new StringJoiner(" ");
    boolean found = false;
    while (match.find()) {
      found = true;
      for (int group = Math.min(1, match.groupCount()); group <= match.groupCount(); group++) {
        String part = match.group(group);
        if (part != null && !part.isBlank()) {
          kept.add(Words.clean(part));
        }
      }
    }
    return found ? kept.toString() : label;
  }

  private static final class Runaway extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Text that can be read only so often. */
  private static final class Metered implements CharSequence {
    private final String text;
    private long readsLeft;

    Metered(String text) {
      this.text = text;
      this.readsLeft = READS_PER_CHARACTER * (text.length() + 1);
    }

    @Override
    public char charAt(int index) {
      if (--readsLeft < 0) {
        throw new Runaway();
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}

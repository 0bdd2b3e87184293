package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A knowledge graph with a subject, a relation and an object on each line: a table, or N-Triples.
 */
public final class TriplesFormat implements GraphFormat {
  private static final String RESOURCE = "(?:<([^<>\\s]*+)>|(_:\\S+?))";
  private static final Pattern STATEMENT =
      Pattern.compile(
          RESOURCE
              + "\\s++<([^<>\\s]*+)>\\s*+(?:"
              + RESOURCE
              + "|\".*\"\\S*?)\\s*+\\.(?:\\s*+#.*)?");

  @Override
  public String name() {
    return "triples";
  }

  @Override
  public List<String> extensions() {
    return List.of("triples", "nt");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return isNTriples(sample) || holdsTriples(sample);
  }

  private static boolean isNTriples(Sample sample) {
    return STATEMENT.matcher(sample.firstLine()).matches();
  }

  /**
   * Without a header: the first and third columns share names, and the second has words of its own.
   */
  static boolean holdsTriples(Sample sample) {
    EdgeColumns columns = EdgeColumns.of(sample.lines());
    if (columns.hasHeader()) {
      return columns.namesSubjects();
    }
    List<List<String>> rows =
        sample.wholeLines().stream().map(columns::cells).filter(row -> !row.isEmpty()).toList();
    if (rows.isEmpty()
        || rows.stream().anyMatch(row -> row.size() != 3)
        || sample.hasExtension("md", "py", "json", "yaml", "yml")) {
      return false;
    }
    List<Set<String>> values =
        IntStream.range(0, 3)
            .mapToObj(c -> rows.stream().map(row -> row.get(c)).collect(Collectors.toSet()))
            .toList();
    Set<String> relations = values.get(1);
    // A header of unknown names shares none of them with the rows below it.
    boolean headed = rows.stream().skip(1).allMatch(row -> Collections.disjoint(row, rows.get(0)));
    return !headed
        && relations.stream()
            .allMatch(
                word ->
                    word.codePoints().anyMatch(Character::isLetter) && Values.number(word) == null)
        && Collections.disjoint(relations, values.get(0))
        && Collections.disjoint(relations, values.get(2))
        && !Collections.disjoint(values.get(0), values.get(2));
  }

  @Override
  public void read(Reading reading) {
    Sample sample = Sample.of(reading.source(), reading.options());
    if (isNTriples(sample) || sample.hasExtension("nt")) {
      readStatements(reading);
    } else {
      new EdgeTable(reading, EdgeColumns.of(sample.lines()), true).read();
    }
  }

  private static void readStatements(Reading reading) {
    try (Text text = reading.openText()) {
      AttributedGraph graph = new AttributedGraph(text.place(1), reading.options());
      graph.setDirection("directed", text.place(1));
      for (String line; (line = text.readContentLine()) != null; ) {
        Matcher parts = STATEMENT.matcher(line);
        if (!parts.matches()) {
          throw text.error("expected an N-Triples statement, but found " + Words.quote(line));
        }
        String subject = parts.group(parts.group(1) == null ? 2 : 1);
        String object = parts.group(parts.group(4) == null ? 5 : 4);
        if (object == null) {
          graph.declareNode(subject);
          reading.notes().add("statements whose object is a literal are left out");
        } else {
          graph.connect(subject, object, Map.of(LabelChoice.LABEL, parts.group(3)));
        }
      }
      graph.emitUnlessEmpty(reading);
    }
  }
}

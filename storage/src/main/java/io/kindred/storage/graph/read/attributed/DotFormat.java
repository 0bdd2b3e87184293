package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Graphviz's DOT, as people and compilers write it. */
public final class DotFormat implements GraphFormat {
  private static final Pattern START =
      Pattern.compile(
          "(?is)(?:\\s++|(?://|#)[^\\n]*+|/\\*.*?\\*/)*+"
              + "(?:strict\\s++)?(?:di)?graph\\b\\s*+(?:\".{0,500}?\"|[^\\s{\\[]*+)\\s*+\\{");

  @Override
  public String name() {
    return "dot";
  }

  @Override
  public List<String> extensions() {
    return List.of("dot", "gv");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return START.matcher(sample.text()).lookingAt();
  }

  @Override
  public void read(Reading reading) {
    String split = Objects.requireNonNullElse(reading.options().split(), ReadOptions.NONE);
    if (!split.equals(ReadOptions.CLUSTERS) && !split.equals(ReadOptions.NONE)) {
      reading.notes().add("DOT has no column " + Words.quote(split) + "; it splits by 'clusters'");
    }
    try (Text text = reading.openText()) {
      DotTokens tokens = new DotTokens(text);
      while (!tokens.atEnd()) {
        text.startRecord();
        DotDrawing drawing = new DotParser(text, tokens, reading.options()).readGraph();
        new DotGraphs(drawing, reading).emit(split.equals(ReadOptions.CLUSTERS));
        tokens.accept(";");
      }
    }
  }
}

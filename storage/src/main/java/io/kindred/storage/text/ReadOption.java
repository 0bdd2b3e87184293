package io.kindred.storage.text;

import io.kindred.storage.KindredException;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** One of the {@link ReadOptions}. */
public enum ReadOption {
  FORMAT("format", false),
  ID_COLUMN("idColumn", false),
  STRUCTURE_COLUMN("structureColumn", false),
  CHARSET("charset", false),
  DIRECTED("directed", true),
  LABEL_COLUMN("labelColumn", true),
  LABEL_PATTERN("labelPattern", true),
  DROP_LABELS("dropLabels", true),
  FEATURE_COLUMN("featureColumn", true),
  SPLIT("split", true),
  VERBATIM("verbatim", true);

  private final String key;

  /** Whether it decides what graph a file stands for, rather than how one file was saved. */
  final boolean shapesGraphs;

  ReadOption(String key, boolean shapesGraphs) {
    this.key = key;
    this.shapesGraphs = shapesGraphs;
  }

  /** Its name over HTTP and in a stored collection. */
  public String key() {
    return key;
  }

  /** Whether its value is {@code true} or {@code false}. */
  public boolean isFlag() {
    return this == DIRECTED || this == VERBATIM;
  }

  String asFlag(String value) {
    String flag = "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    if (!isFlag()) {
      return flag + " '" + value + "'";
    }
    return Boolean.parseBoolean(value) ? flag : this == DIRECTED ? "--undirected" : flag + "=false";
  }

  /** Refuses a value that no file could be read with. */
  void check(String value) {
    if (this == DROP_LABELS && !value.matches("nodes|edges|all|none")) {
      throw new KindredException(
          "the labels to drop are those of nodes, edges, all or none, not " + Words.quote(value));
    }
    if (this == LABEL_PATTERN) {
      try {
        Pattern.compile(value);
      } catch (PatternSyntaxException e) {
        throw new KindredException(
            "the label pattern %s is no regular expression: %s"
                .formatted(Words.quote(value), e.getDescription()),
            e);
      }
    }
  }
}

package io.kindred.cli.common;

import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read files, where the guess would be wrong. */
public final class ReadingOptions {
  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "The graph files' format; by default found from their content.")
  public @Nullable String format;

  @Option(names = "--directed", description = "Graphs whose file states no direction are directed.")
  boolean directed;

  @Option(
      names = "--undirected",
      description = "They are undirected, whatever is guessed or the collection has.")
  boolean undirected;

  @Option(names = "--id-column", paramLabel = "NAME", description = "The column that holds ids.")
  @Nullable String idColumn;

  @Option(
      names = "--structure-column",
      paramLabel = "NAME",
      description = "The column that holds SMILES.")
  @Nullable String structureColumn;

  @Option(
      names = "--label-column",
      paramLabel = "NAME",
      description = "The attributes or columns that hold labels; several are joined.")
  @Nullable String labelColumn;

  @Option(
      names = "--label-pattern",
      paramLabel = "REGEX",
      description = "Reduce each label to what this pattern, or its groups, match.")
  @Nullable String labelPattern;

  @Option(
      names = "--drop-labels",
      paramLabel = "WHOSE",
      description = "Leave out the labels of nodes, edges, all or none.")
  @Nullable String dropLabels;

  @Option(
      names = "--feature-column",
      paramLabel = "LIST",
      description = "The nodes' numeric attributes that encoders read, or none.")
  @Nullable String featureColumn;

  @Option(
      names = "--split",
      paramLabel = "BY",
      description =
          "One graph for each of the clusters of a DOT file, or each value of a column; or none.")
  @Nullable String split;

  @Option(
      names = "--verbatim",
      description = "Take DOT's markup and layout, and lists in labels, as they are written.")
  boolean verbatim;

  @Option(names = "--charset", paramLabel = "NAME", description = "The encoding of text files.")
  @Nullable String charset;

  public ReadOptions get() {
    if (directed && undirected) {
      throw new InvalidRequestException("give only one of --directed and --undirected");
    }
    return ReadOptions.DEFAULT
        .withFormat(format)
        .withIdColumn(idColumn)
        .withStructureColumn(structureColumn)
        .withCharset(charset)
        .withLabelColumn(labelColumn)
        .with(ReadOption.DIRECTED, directed || undirected ? Boolean.toString(directed) : null)
        .with(ReadOption.LABEL_PATTERN, labelPattern)
        .with(ReadOption.DROP_LABELS, dropLabels)
        .with(ReadOption.FEATURE_COLUMN, featureColumn)
        .with(ReadOption.SPLIT, split)
        .with(ReadOption.VERBATIM, verbatim);
  }

  public void applyTo(IndexRequest.Builder request) {
    Internals.setReading(request, get());
  }
}

package io.kindred.cli.common;

import io.kindred.index.IndexRequest;
import io.kindred.storage.text.ReadOptions;
import java.util.Optional;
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
      description = "The attribute or columns that hold labels.")
  @Nullable String labelColumn;

  @Option(names = "--charset", paramLabel = "NAME", description = "The encoding of text files.")
  @Nullable String charset;

  public ReadOptions get() {
    return new ReadOptions(format, directed, idColumn, structureColumn, labelColumn, charset);
  }

  public void applyTo(IndexRequest.Builder request) {
    request.directed(directed);
    Optional.ofNullable(format).ifPresent(request::format);
    Optional.ofNullable(idColumn).ifPresent(request::idColumn);
    Optional.ofNullable(structureColumn).ifPresent(request::structureColumn);
    Optional.ofNullable(labelColumn).ifPresent(request::labelColumn);
    Optional.ofNullable(charset).ifPresent(request::charset);
  }
}

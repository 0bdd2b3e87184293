package io.kindred.storage.text;

import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file where a guess would be wrong. Null leaves the guess.
 *
 * @param directed the direction of graphs whose file states none
 * @param labelColumn the column or attribute that holds labels; several are joined by commas
 * @param charset the encoding of text that has no byte-order mark
 */
public record ReadOptions(
    @Nullable String format,
    boolean directed,
    @Nullable String idColumn,
    @Nullable String structureColumn,
    @Nullable String labelColumn,
    @Nullable String charset) {
  /** Guess everything. */
  public static final ReadOptions DEFAULT = new ReadOptions(null, false, null, null, null, null);

  public ReadOptions withFormat(@Nullable String name) {
    return new ReadOptions(name, directed, idColumn, structureColumn, labelColumn, charset);
  }

  public ReadOptions withDirected(boolean value) {
    return new ReadOptions(format, value, idColumn, structureColumn, labelColumn, charset);
  }

  public ReadOptions withIdColumn(@Nullable String name) {
    return new ReadOptions(format, directed, name, structureColumn, labelColumn, charset);
  }

  public ReadOptions withStructureColumn(@Nullable String name) {
    return new ReadOptions(format, directed, idColumn, name, labelColumn, charset);
  }

  public ReadOptions withLabelColumn(@Nullable String name) {
    return new ReadOptions(format, directed, idColumn, structureColumn, name, charset);
  }

  public ReadOptions withCharset(@Nullable String name) {
    return new ReadOptions(format, directed, idColumn, structureColumn, labelColumn, name);
  }
}

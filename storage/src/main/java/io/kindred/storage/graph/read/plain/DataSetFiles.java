package io.kindred.storage.graph.read.plain;

import io.kindred.storage.text.Source;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The data sets in one folder that span several files, TU's and OGB's. The edge file stands for
 * each.
 */
public final class DataSetFiles {
  /**
   * Beside OGB's folder {@code raw}: tables that repeat its graphs as SMILES, or list their
   * numbers.
   */
  private static final Pattern BESIDE_RAW = Pattern.compile("mapping|split|processed");

  private final TuFiles tu;
  private final boolean ogb;

  private DataSetFiles(List<String> fileNames) {
    tu = TuFiles.among(fileNames);
    ogb =
        Stream.of(OgbFiles.EDGES, OgbFiles.EDGE_COUNTS)
            .allMatch(part -> fileNames.stream().anyMatch(name -> OgbFiles.is(part, name)));
  }

  public static DataSetFiles among(List<String> fileNames) {
    return new DataSetFiles(fileNames);
  }

  /** Whether this file stands for one of the data sets. */
  public boolean isEdgeFile(String fileName) {
    return tu.isEdgeFile(fileName) || (ogb && OgbFiles.is(OgbFiles.EDGES, fileName));
  }

  /** Whether this file is read with a data set, or describes one. */
  public boolean isCompanion(String fileName) {
    return tu.isCompanion(fileName)
        || (ogb && OgbFiles.isMember(fileName) && !isEdgeFile(fileName));
  }

  /**
   * Whether a folder only describes the data set beside it.
   *
   * @param exists tells whether there is a file at a path from the folder that holds both
   */
  public static boolean isCompanionFolder(String name, Predicate<String> exists) {
    return BESIDE_RAW.matcher(name).matches()
        && OgbFiles.spellings("raw/" + OgbFiles.EDGE_COUNTS).stream().anyMatch(exists);
  }

  /** The names of all files that may be read with this one; none if it is named as no part. */
  public static List<String> possibleParts(String fileName) {
    return OgbFiles.isMember(fileName)
        ? OgbFiles.PARTS.stream().map(OgbFiles::spellings).flatMap(List::stream).toList()
        : TuFiles.possibleParts(fileName);
  }

  /** The edge file of the data set that this file is part of. */
  public static Optional<Source> edgeFileOf(Source member) {
    return TuFiles.edgeFileOf(member).or(() -> OgbFiles.edgeFileOf(member));
  }
}

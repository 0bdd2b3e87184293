package io.kindred.spark;

import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job's command line, which every task gets. */
@Command(
    name = "kindred-spark",
    sortOptions = false,
    description = "Index graphs or models into shards, on Spark.")
final class JobOptions implements Serializable {
  @Parameters(index = "0", paramLabel = "OUT", description = "A new folder, as a Hadoop path.")
  String output = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "PATH",
      description = "Files and folders to index, as Hadoop paths.")
  List<String> paths = new ArrayList<>();

  @Option(names = "--kind", paramLabel = "KIND", description = "graphs (default) or models.")
  Kind kind = Kind.GRAPHS;

  @Option(
      names = "--shards",
      paramLabel = "N",
      description = "How many shards to build, one in each task; by default Spark's parallelism.")
  @Nullable Integer shards;

  @Option(
      names = "--encoder",
      paramLabel = "FILE",
      description = "An encoder from kindred train, in place of training the default one.")
  List<String> encoders = new ArrayList<>();

  @Option(names = "--no-train", description = "Leave the default encoder untrained.")
  boolean untrained;

  @Option(
      names = "--metadata",
      paramLabel = "TABLE",
      description = "A table with an id column, whose other columns become metadata.")
  @Nullable String metadata;

  @Option(names = "--id-prefix", paramLabel = "TEXT", description = "Put this before every id.")
  String idPrefix = "";

  @Option(names = "--strict", description = "Fail at a bad record, publishing nothing.")
  boolean strict;

  @Option(names = "--hnsw", description = "Keep an HNSW graph for similar.")
  boolean hnsw;

  @Option(names = "--tanimoto", description = "Keep an index for the mode tanimoto.")
  boolean tanimoto;

  @Option(names = "--inchi-keys", description = "Keep an index of InChIKeys.")
  boolean inchiKeys;

  @Option(
      names = "--opensearch",
      paramLabel = "URL",
      description = "Load the shards into this collection of a cluster, in place of keeping them.")
  @Nullable URI opensearch;

  @Option(names = "--opensearch-shards", paramLabel = "N", description = "By default 1.")
  int opensearchShards = 1;

  @Option(names = "--opensearch-replicas", paramLabel = "N", description = "By default 1.")
  int opensearchReplicas = 1;

  @Option(names = "--format", paramLabel = "NAME", description = "As for kindred index.")
  @Nullable String format;

  @Option(names = "--directed", description = "As for kindred index.")
  boolean directed;

  @Option(names = "--id-column", paramLabel = "NAME", description = "As for kindred index.")
  @Nullable String idColumn;

  @Option(names = "--structure-column", paramLabel = "NAME", description = "As for kindred index.")
  @Nullable String structureColumn;

  @Option(names = "--label-column", paramLabel = "NAME", description = "As for kindred index.")
  @Nullable String labelColumn;

  @Option(names = "--undirected", description = "As for kindred index.")
  boolean undirected;

  @Option(names = "--label-pattern", paramLabel = "REGEX", description = "As for kindred index.")
  @Nullable String labelPattern;

  @Option(names = "--drop-labels", paramLabel = "WHOSE", description = "As for kindred index.")
  @Nullable String dropLabels;

  @Option(names = "--feature-column", paramLabel = "LIST", description = "As for kindred index.")
  @Nullable String featureColumn;

  @Option(names = "--split", paramLabel = "BY", description = "As for kindred index.")
  @Nullable String split;

  @Option(names = "--verbatim", description = "As for kindred index.")
  boolean verbatim;

  @Option(names = "--charset", paramLabel = "NAME", description = "As for kindred index.")
  @Nullable String charset;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  void validate() {
    if (shards != null && shards < 1) {
      throw new InvalidRequestException("--shards must be 1 or more, not " + shards);
    }
    if (hnsw && opensearch != null) {
      throw new InvalidRequestException(
          "a collection in OpenSearch has no HNSW graph; drop --hnsw");
    }
  }

  ReadOptions reading() {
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

  /** The same options for Kindred's own indexing code. The jar has no ND4J. */
  IndexRequest.Builder request() {
    IndexRequest.Builder request =
        IndexRequest.of()
            .kind(kind)
            .idPrefix(idPrefix)
            .train(!untrained)
            .hnsw(hnsw)
            .tanimoto(tanimoto)
            .inchiKeys(inchiKeys)
            .backend("simd");
    Internals.setReading(request, reading());
    return request;
  }
}

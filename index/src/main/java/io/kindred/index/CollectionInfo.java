package io.kindred.index;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import java.util.List;
import java.util.Map;

/**
 * What a collection holds.
 *
 * <p>Only Kindred implements these interfaces, and later releases may add methods.
 */
@PublicApi
public interface CollectionInfo {
  /** One of its encoders. */
  @PublicApi
  interface EncoderInfo {
    /** The name by which a search picks it. */
    String name();

    /** Such as {@code gated}. */
    String architecture();

    /** Such as {@code contains}; for edit distance, followed by the costs. */
    String task();

    /** False for a seeded encoder that stands in until there is enough to learn from. */
    boolean trained();

    /** Its data, settings, seed, versions and validation figures. */
    Metadata provenance();
  }

  Kind kind();

  long items();

  /** The size on disk. */
  long bytes();

  /** The version of the collection format. */
  int format();

  /** Whether it keeps an HNSW graph for {@link Mode#SIMILAR}. */
  boolean hnsw();

  /** Whether it keeps an index for {@link Mode#TANIMOTO}. */
  boolean tanimoto();

  /** Whether it keeps an index for {@link Query#inchiKey}. */
  boolean inchiKeys();

  /**
   * The options that its graphs were read with and its queries are, such as {@code labelColumn}.
   */
  Map<String, String> reading();

  /** Oldest first. */
  List<EncoderInfo> encoders();

  /** The names that filters can use, in lower case. */
  List<String> metadataNames();
}

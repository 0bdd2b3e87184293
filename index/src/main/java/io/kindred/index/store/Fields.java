package io.kindred.index.store;

import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;

/** The Lucene fields of an item. Numeric terms are four bytes, highest first. */
public final class Fields {
  /** A term and sorted doc values. */
  public static final String ID = "id";

  /** Numeric doc values: a graph's {@link #size}; 0 for a model. */
  public static final String SIZE = "size";

  /** Binary doc values: the stored graph, or the model's sketch. */
  public static final String PAYLOAD = "payload";

  /** Binary doc values: see {@link Details}. */
  public static final String DETAILS = "details";

  /** Sorted doc values, if the item was read from a path: that file, as it was then. */
  public static final String FILE = "file";

  /** One numeric term: the graph's screen profile. */
  public static final String PROFILE = "profile";

  /** Numeric terms of the containment screen. */
  public static final String SCREEN = "screen";

  /** Numeric terms: which bits are set in the number of {@link #SCREEN} terms. */
  public static final String SCREEN_LENGTH = "screen-length";

  /** Numeric terms that bound the edit distance. */
  public static final String MULTISETS = "multisets";

  /** Numeric terms, if the collection has them: a graph's circular fingerprint. */
  public static final String FINGERPRINT = "fingerprint";

  /** Numeric doc values: the number of {@link #FINGERPRINT} terms. */
  public static final String FINGERPRINT_LENGTH = "fingerprint-length";

  /** Numeric terms, from format 2 on: a molecule's kinds of atom and bond, for patterns. */
  public static final String KINDS = "kinds";

  /** One numeric term, if the collection has them: a hash of the InChIKey's first block. */
  public static final String INCHI_KEY = "inchi-key";

  /** One numeric term, from format 2 on: the key by which {@code same} looks a graph up. */
  public static final String PARENT = "parent";

  /** Binary doc values: a model's lineage codes. */
  public static final String LINEAGE_CODES = "lineage-codes";

  /** Numeric terms: the buckets of the lineage codes. */
  public static final String LINEAGE_BUCKETS = "lineage-buckets";

  /** Binary doc values: the stored graph of a model's operations, if its file had one. */
  public static final String OPERATIONS = "operations";

  /** Binary doc values, from format 2 on: a model's fingerprints. */
  public static final String FINGERPRINTS = "fingerprints";

  /** Binary doc values: their signatures alone, which are quick to scan. */
  public static final String SIGNATURES = "signatures";

  /** Within a segment, items lie in the order in which {@code contains} returns them. */
  static final Sort ORDER =
      new Sort(new SortField(SIZE, SortField.Type.LONG), new SortField(ID, SortField.Type.STRING));

  private Fields() {}

  /** Binary doc values: the levels of an encoder's sorted coordinates. */
  public static String coordinates(String encoder) {
    return "coordinates:" + encoder;
  }

  /** Numeric terms: an encoder's buckets for the L1 distance. */
  public static String similarityBuckets(String encoder) {
    return "similar:" + encoder;
  }

  /** Numeric terms: an encoder's buckets for the distance that it was trained on. */
  public static String taskBuckets(String encoder) {
    return "task:" + encoder;
  }

  /** Byte vectors, if the collection has them: see {@link NeighbourGraph}. */
  static String neighbours(String encoder) {
    return "neighbours:" + encoder;
  }

  /** Orders graphs by nodes, then by edges. */
  public static long size(int nodes, int edges) {
    return ((long) nodes << 32) | edges;
  }

  public static int nodes(long size) {
    return (int) (size >>> 32);
  }

  public static int edges(long size) {
    return (int) size;
  }
}

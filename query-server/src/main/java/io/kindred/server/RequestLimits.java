package io.kindred.server;

import io.kindred.storage.text.Limits;

/** What one request may bring. The limits of single records are in {@link Limits}. */
final class RequestLimits {
  /** A body of items is held in memory, so its limit follows the heap. */
  static final int ITEMS_BYTES = (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);

  /** Any other JSON body. */
  static final int JSON_BYTES = Math.min(16 << 20, ITEMS_BYTES);

  /** All bodies that are in memory at one time. */
  static final long ALL_BODIES_BYTES = ITEMS_BYTES + (long) JSON_BYTES;

  /** A form's files wait on disk. */
  static final long FORM_BYTES = 64L << 30;

  static final int FORM_PARTS = 10_000;

  /** The longest id takes 9 KB in a path, and a list's query string has a filter and a cursor. */
  static final int HEADER_BYTES = 64 << 10;

  /** In one reply. */
  static final int HITS = 100_000;

  /** On a page of a list, or fetched at once. */
  static final int ITEMS = 10_000;

  /** In one request. */
  static final int SEARCHES = 1000;

  /** Of a query's graph: nodes and edges together, or the characters of its SMILES or SMARTS. */
  static final int QUERY_SIZE = 100_000;

  private RequestLimits() {}
}

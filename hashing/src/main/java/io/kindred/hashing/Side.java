package io.kindred.hashing;

/** An item's role. An asymmetric cost needs different features for the two. */
public enum Side {
  QUERY,
  CORPUS
}

package io.kindred.index.screen;

/** The mixing behind feature hashes. */
final class Hashes {
  /** An odd multiplier for polynomial hashes. */
  static final int PRIME = 0x9E3779B1;

  private Hashes() {}

  /** MurmurHash3's finaliser. */
  static int mix(int value) {
    int hash = (value ^ (value >>> 16)) * 0x85EBCA6B;
    hash = (hash ^ (hash >>> 13)) * 0xC2B2AE35;
    return hash ^ (hash >>> 16);
  }

  static int mix(int first, int second) {
    return mix(first * PRIME + second + 1);
  }
}

/** Sorted coordinates, the distances between them, and the hash functions that bucket them. */
package io.kindred.hashing;

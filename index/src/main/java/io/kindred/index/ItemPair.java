package io.kindred.index;

import io.kindred.storage.PublicApi;

/**
 * Two items of which a search from one finds the other.
 *
 * @param a the id that comes first
 * @param distance as in a {@link Hit}; the smaller, where the two searches differ
 */
@PublicApi
public record ItemPair(String a, String b, double distance) {}

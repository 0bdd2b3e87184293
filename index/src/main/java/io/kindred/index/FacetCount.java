package io.kindred.index;

import io.kindred.storage.PublicApi;

/**
 * How many items have one value of a metadata name. Each element of a list counts.
 *
 * @param value text, a number or a boolean
 */
@PublicApi
public record FacetCount(Object value, long count) {}

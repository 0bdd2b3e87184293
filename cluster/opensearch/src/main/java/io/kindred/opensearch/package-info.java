/**
 * The OpenSearch plugin. {@link io.kindred.opensearch.ItemMapper} puts Kindred's fields into the
 * shards' segments, and {@link io.kindred.opensearch.TransportCallAction} runs Kindred's searches
 * on them. The client is {@code io.kindred.index.remote}.
 */
package io.kindred.opensearch;

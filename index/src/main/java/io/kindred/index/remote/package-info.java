/**
 * A collection in an OpenSearch cluster, over plain HTTP: {@link
 * io.kindred.index.remote.ClusterLoad} puts one there. Nothing here depends on OpenSearch; the
 * plugin in {@code cluster/opensearch} is the other side.
 */
package io.kindred.index.remote;

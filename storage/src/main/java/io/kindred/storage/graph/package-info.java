/** The {@link io.kindred.storage.graph.Graph} value and its compact stored form. */
package io.kindred.storage.graph;

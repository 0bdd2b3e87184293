/**
 * What a graph encoder is written against.
 *
 * <ol>
 *   <li>Implement {@link io.kindred.embedders.graph.GraphNetwork}: what is worked out once for each
 *       graph, and the node states of a batch.
 *   <li>Extend {@link io.kindred.embedders.GraphNetworkType}: the name, the graphs it accepts, its
 *       {@link io.kindred.embedders.graph.EncoderOption}s, and how to build the network.
 *   <li>List it as a service, as {@link io.kindred.embedders.EncoderType} says, and extend {@code
 *       GraphEncoderContract} in a test.
 * </ol>
 *
 * <p>Training, the retrieval coordinates, the property head and the encoder file are shared.
 */
package io.kindred.embedders.graph;

/**
 * GraphHash around any graph network: training for retrieval, hash functions, and the encoder file.
 * A new network implements {@link io.kindred.embedders.retrieval.NodeEmbedder} and extends {@link
 * io.kindred.embedders.retrieval.RetrievalEncoderType}.
 */
package io.kindred.embedders.retrieval;

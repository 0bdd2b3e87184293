/**
 * WS-KAN (Bar-Shalom et al., "A Graph Meta-Network for Learning on Kolmogorov-Arnold Networks"): a
 * graph network over a KAN's neurons and edge functions, which embeds the KAN, predicts its labels
 * and says which edges to prune. {@link io.kindred.embedders.wskan.WsKanType} trains it.
 */
package io.kindred.embedders.wskan;

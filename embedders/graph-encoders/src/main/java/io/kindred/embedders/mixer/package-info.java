/**
 * The encoder {@code graph-mlp-mixer}, after "A Generalization of ViT/MLP-Mixer to Graphs": a graph
 * network encodes overlapping patches, and mixer layers carry information between them.
 */
package io.kindred.embedders.mixer;

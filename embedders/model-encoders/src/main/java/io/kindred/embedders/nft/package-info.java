/**
 * The encoder {@code nft}: the weight-space attention of "Neural Functional Transformers", with its
 * heads for predicting labels and for editing INRs.
 */
package io.kindred.embedders.nft;

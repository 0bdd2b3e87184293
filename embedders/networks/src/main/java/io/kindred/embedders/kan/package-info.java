/**
 * Kolmogorov-Arnold networks (Liu et al., "KAN: Kolmogorov-Arnold Networks"): the {@link
 * io.kindred.embedders.kan.Kan} value in float64, its training, and the checkpoint layouts of pykan
 * and efficient-kan.
 */
package io.kindred.embedders.kan;

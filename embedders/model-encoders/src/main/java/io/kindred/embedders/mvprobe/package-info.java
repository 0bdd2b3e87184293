/**
 * MVProbe: an embedding of a checkpoint from learned probes of one of its weight matrices. Start at
 * {@link io.kindred.embedders.mvprobe.MvProbe}.
 */
package io.kindred.embedders.mvprobe;

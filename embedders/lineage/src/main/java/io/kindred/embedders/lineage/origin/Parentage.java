package io.kindred.embedders.lineage.origin;

/**
 * One model's part in another.
 *
 * @param share its weight in the other: 1 unless that is a merge
 * @param directed whether the weights show which of the two came first
 */
public record Parentage(String id, double share, boolean directed, String evidence) {}

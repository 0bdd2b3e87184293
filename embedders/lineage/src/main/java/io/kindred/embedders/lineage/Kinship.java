package io.kindred.embedders.lineage;

import java.util.List;

/**
 * The outcome of comparing two models.
 *
 * @param score 1 if identical, from 0.99 for a copy, from 0.5 if related, and below 0.5 if not;
 *     within each range, higher is closer
 * @param explanation a few sentences for people
 * @param layers the best match of each sampled layer of the query that has a partner of a fitting
 *     shape
 */
public record Kinship(
    Verdict verdict, double score, String explanation, List<LayerEvidence> layers) {
  public Kinship {
    if (!(score >= 0 && score <= 1)) {
      throw new IllegalArgumentException("need 0 <= score <= 1: " + score);
    }
    layers = List.copyOf(layers);
  }
}

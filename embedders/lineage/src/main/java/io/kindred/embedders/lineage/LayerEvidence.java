package io.kindred.embedders.lineage;

import java.util.List;

/**
 * What one layer says about two models.
 *
 * @param query the tensor's name in the query
 * @param candidate the name of its best partner in the candidate
 * @param shape the query's rows, columns and kernel positions, such as {@code 64x32x9}
 * @param similarity the cosine after alignment, with scales and dominant directions taken out
 * @param strangers the similarity that independent layers of this shape reach under the same search
 * @param matched whether the layer counts as evidence of a common origin
 * @param undone what the alignment undid, such as {@code permutation}; empty for a layer that does
 *     not match
 */
public record LayerEvidence(
    String query,
    String candidate,
    String shape,
    double similarity,
    double strangers,
    boolean matched,
    List<String> undone) {
  public LayerEvidence {
    undone = List.copyOf(undone);
  }
}

package io.kindred.index.search;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.LayerEvidence;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.index.Relation;
import java.util.List;

/** Lineage's findings in the API's terms. */
public final class Relations {
  record Finding(Verdict verdict, double score, String explanation, List<Layer> layers)
      implements Relation {}

  record LayerFinding(
      String queryTensor,
      String hitTensor,
      String shape,
      double similarity,
      double chance,
      boolean matched,
      List<String> undone)
      implements Relation.Layer {}

  private Relations() {}

  public static Relation between(ModelSketch query, ModelSketch hit) {
    Kinship kinship = Lineage.compare(query, hit);
    return new Finding(
        Relation.Verdict.valueOf(kinship.verdict().name()),
        kinship.score(),
        kinship.explanation(),
        kinship.layers().stream().map(Relations::layer).toList());
  }

  private static Relation.Layer layer(LayerEvidence layer) {
    return new LayerFinding(
        layer.query(),
        layer.candidate(),
        layer.shape(),
        layer.similarity(),
        layer.strangers(),
        layer.matched(),
        layer.undone());
  }
}

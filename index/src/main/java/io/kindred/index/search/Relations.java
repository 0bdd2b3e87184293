package io.kindred.index.search;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.LayerEvidence;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.embedders.lineage.ledger.TensorDifference;
import io.kindred.index.Relation;
import java.util.List;
import java.util.Optional;

/** Lineage's findings in the API's terms. */
public final class Relations {
  private static final int MOST_DIFFERENCES = 200;

  record Finding(
      Verdict verdict,
      double score,
      String explanation,
      List<Layer> layers,
      List<Difference> differences,
      double queryCoverage,
      double hitCoverage,
      boolean comparable)
      implements Relation {}

  record DifferenceFinding(
      String kind, Optional<String> queryTensor, Optional<String> hitTensor, double similarity)
      implements Relation.Difference {}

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
    return of(Lineage.compare(query, hit));
  }

  static Relation of(Kinship kinship) {
    return new Finding(
        Relation.Verdict.valueOf(kinship.verdict().name()),
        kinship.score(),
        kinship.explanation(),
        kinship.layers().stream().map(Relations::layer).toList(),
        kinship.differences().stream().limit(MOST_DIFFERENCES).map(Relations::difference).toList(),
        kinship.coverage().query(),
        kinship.coverage().candidate(),
        kinship.obstacle().isEmpty());
  }

  private static Relation.Difference difference(TensorDifference difference) {
    return new DifferenceFinding(
        difference.kind().label(),
        Optional.of(difference.query()).filter(name -> !name.isEmpty()),
        Optional.of(difference.candidate()).filter(name -> !name.isEmpty()),
        difference.similarity());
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

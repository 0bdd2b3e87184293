package io.kindred.embedders.lineage;

/** Decides whether two models share an origin, by aligning their weights. Thread-safe. */
public final class Lineage {
  private Lineage() {}

  /** The verdict and its evidence. It does not say which of the two came first. */
  public static Kinship compare(ModelSketch query, ModelSketch candidate) {
    LayerMatches findings = new LayerMatches(query.contents(), candidate.contents());
    Verdict verdict = verdict(query, candidate, findings);
    double score =
        switch (verdict) {
          case IDENTICAL -> 1;
          case COPY -> 0.99 + 0.009 * findings.closeness();
          case RELATED -> 0.5 + 0.48 * findings.closeness();
          case UNRELATED -> 0.49 * findings.closeness();
        };
    return new Kinship(verdict, score, Explanations.of(verdict, findings), findings.evidence());
  }

  private static Verdict verdict(ModelSketch query, ModelSketch candidate, LayerMatches findings) {
    if (query.digest().equals(candidate.digest())) {
      return Verdict.IDENTICAL;
    }
    if (!findings.showCommonOrigin()) {
      return Verdict.UNRELATED;
    }
    return findings.showCopy() ? Verdict.COPY : Verdict.RELATED;
  }
}

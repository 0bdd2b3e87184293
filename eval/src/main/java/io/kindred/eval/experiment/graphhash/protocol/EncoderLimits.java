package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.embedders.retrieval.NodeEncoder;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What holds {@code --approximate} back, and what GraphHash: the encoder, or the hashing. */
final class EncoderLimits {
  private record Variant(String name, Relevance relevance, TrainingSettings training) {}

  private EncoderLimits() {}

  /** Measures on the validation queries, as the figures may guide a change of the defaults. */
  static List<ResultTable> tables(List<Case> cases, Experiment.Settings settings)
      throws IOException {
    List<ResultTable> tables = new ArrayList<>();
    for (Case each : cases) {
      CaseRun run = new CaseRun(each, settings);
      Dataset data = Generator.generate(run);
      Relevance own = new Withholding(data.splits(), each.criterion());
      TrainingSettings usual = run.defaultTraining();
      TrainingSettings longer = usual.withSteps(4 * each.steps());
      ResultTable table =
          new ResultTable(
              each.title() + ": Kindred's encoder", "change", "MAP of the scan", "MAP area");
      for (Variant variant :
          List.of(
              new Variant("none", own, usual),
              new Variant("4 times the steps", own, longer),
              new Variant("and twice the coordinates", own, longer.withOption("dimension", 48)))) {
        Curve curve =
            run.resume("limits " + variant.name, Curve.class, () -> measure(variant, data));
        table.add(variant.name, curve.scan().map(), curve.area());
      }
      tables.add(table);
      tables.add(IdealTables.table(run, data));
    }
    return tables;
  }

  private static Curve measure(Variant variant, Dataset data) {
    Encoder<Graph> encoder =
        new GatedEncoderType().train(data.sample(), variant.relevance, variant.training);
    EmbeddedCorpus corpus = EmbeddedCorpus.of(data, (NodeEncoder) encoder);
    Reranking validation = new Reranking(corpus, data.splits().validation(), corpus.sorted());
    return new Curve(
        variant.name,
        "none",
        validation.points(Retriever.byCollisions(corpus.graphs(), corpus.ranking())));
  }
}

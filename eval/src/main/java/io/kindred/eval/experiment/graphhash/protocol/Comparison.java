package io.kindred.eval.experiment.graphhash.protocol;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every method's curve on one case, tuned on the validation queries and measured on the test's. */
record Comparison(Facts facts, List<Curve> curves, ExactPipeline exact) {
  /** What a data set turned out to be. */
  record Facts(int distinct, int queries, int threshold, double relevantShare, long undecided) {}

  static List<ResultTable> tables(List<Case> cases, Experiment.Settings settings)
      throws IOException {
    ComparisonTables tables = new ComparisonTables();
    for (Case each : cases) {
      CaseRun run = new CaseRun(each, settings);
      tables.add(each, run.resume("comparison", Comparison.class, () -> of(run)));
    }
    return tables.all();
  }

  private static Comparison of(CaseRun run) throws IOException {
    Dataset data = Generator.generate(run);
    List<Curve> curves = new ArrayList<>();
    curves.add(run.resume("approximate", Curve.class, () -> approximate(run, data)));
    curves.addAll(List.of(run.resume("paper", Curve[].class, () -> onPaperEncoder(run, data))));
    Facts facts =
        new Facts(
            data.distinct().size(),
            data.splits().size(),
            data.threshold(),
            data.relevantShare(),
            data.undecided());
    return new Comparison(facts, curves, ExactPipeline.measure(run, data));
  }

  private static Curve approximate(CaseRun run, Dataset data) throws IOException {
    Relevance relevance = new Withholding(data.splits(), run.spec.criterion());
    // The threshold is part of the task, and the paper's encoder learns it from its labels.
    TrainingSettings training =
        run.spec.criterion() == RelevanceRule.CONTAINS
            ? run.defaultTraining()
            : run.defaultTraining().withOption("edit-limit", data.threshold());
    EmbeddedCorpus corpus = EmbeddedCorpus.of(data, run.encoder(data, relevance, training));
    Retriever buckets = Retriever.byCollisions(corpus.graphs(), corpus.ranking());
    // Nothing is tuned; this only warms the code up, as tuning does for the others.
    new Reranking(corpus, data.splits().validation(), corpus.sorted()).points(buckets);
    Reranking test = new Reranking(corpus, data.splits().test(), corpus.sorted());
    return new Curve("Kindred --approximate", "none", test.points(buckets));
  }

  private static Curve[] onPaperEncoder(CaseRun run, Dataset data) throws IOException {
    Relevance relevance = new TrainingSplit(data, run.spec.criterion());
    EmbeddedCorpus corpus =
        EmbeddedCorpus.of(data, run.encoder(data, relevance, run.paperTraining()));
    run.progress("ranking", 0, 0);
    // Tuning re-ranks by the sorted distance, which is hundreds of times cheaper.
    Reranking validation = new Reranking(corpus, data.splits().validation(), corpus.sorted());
    Reranking test = new Reranking(corpus, data.splits().test(), corpus.aligned());
    List<Curve> curves = new ArrayList<>();
    Map<String, Contenders.Method> methods = new Contenders(run, corpus).byName();
    for (Map.Entry<String, Contenders.Method> method : methods.entrySet()) {
      run.progress("tuning", curves.size(), methods.size());
      Map<String, Retriever> variants = method.getValue().variants();
      Map<String, Double> areas = new LinkedHashMap<>();
      variants.forEach((name, variant) -> areas.put(name, validation.area(variant)));
      String best = Collections.max(areas.entrySet(), Map.Entry.comparingByValue()).getKey();
      curves.add(new Curve(method.getKey(), best, test.points(requireNonNull(variants.get(best)))));
    }
    return curves.toArray(Curve[]::new);
  }
}

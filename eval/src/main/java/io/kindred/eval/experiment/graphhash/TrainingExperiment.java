package io.kindred.eval.experiment.graphhash;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.gated.GatedEncoderType;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.EditCosts;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.graph.Graph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Supplier;

/** Retrieval by the gated encoder before and after training, on queries that it never saw. */
public final class TrainingExperiment implements Experiment {
  private static final EditCosts PAPER_COSTS = EditCosts.parse("node-delete=2,edge-delete=2");
  private static final double EDIT_THRESHOLD = 5;

  /** A data set and task, with the options that it is trained under. */
  record Case(
      String name, RetrievalCase data, Supplier<Relevance> relevance, List<Variant> variants) {}

  /** A way to train; no steps given means the encoder's own number. */
  record Variant(String name, OptionalInt steps, Map<String, String> options) {}

  @Override
  public String name() {
    return "graphhash-training";
  }

  @Override
  public String description() {
    return "containment and edit-distance MAP of the gated encoder, untrained and trained";
  }

  @Override
  public List<ResultTable> run(Settings settings) {
    ResultTable table = table();
    for (Case each : cases(settings)) {
      each.variants.forEach(variant -> measure(each, variant, settings, table));
    }
    return List.of(table);
  }

  static ResultTable table() {
    return new ResultTable(
        "Retrieval by the gated encoder",
        "case",
        "queries",
        "relevant share",
        "undecided pairs",
        "steps",
        "MAP",
        "area",
        "postings");
  }

  static void measure(Case each, Variant variant, Settings settings, ResultTable table) {
    RetrievalCase data = each.data;
    TrainingSettings training =
        new TrainingSettings(
            variant.steps, settings.seed(), "simd", 1, variant.options, settings.progress());
    Encoder<Graph> encoder =
        new GatedEncoderType().train(data.corpus(), each.relevance.get(), training);
    RetrievalCase.Quality quality = data.measure(encoder);
    table.add(
        each.name + ", " + variant.name,
        data.queries().size(),
        data.relevantShare(),
        data.undecided(),
        requireNonNull(encoder.provenance().asMap().get("steps")),
        quality.map(),
        quality.area(),
        quality.postings());
  }

  static List<Case> cases(Settings settings) {
    boolean quick = settings.quick();
    Variant untrained = new Variant("untrained", OptionalInt.of(0), Map.of());
    Variant sorted =
        new Variant("sorted", quick ? OptionalInt.of(80) : OptionalInt.empty(), Map.of());
    OptionalInt fewer = OptionalInt.of(quick ? 3 : 300);
    Variant sinkhorn = new Variant("Sinkhorn", fewer, Map.of("loss", "sinkhorn"));
    Random random = new Random(settings.seed());
    int corpus = quick ? 300 : 10_000;
    int queries = quick ? 40 : 200;
    GraphSamples.Nodes querySize = new GraphSamples.Nodes(6, 15);

    List<Case> cases = new ArrayList<>();

    List<Graph> molecules =
        GraphSamples.shuffled(
            settings.dataSet(quick ? "graphs/tu/AIDS" : "graphs/molecules/hiv.smi.gz"), random);
    List<Graph> unseen = molecules.subList(corpus, molecules.size());
    RetrievalCase whole =
        contained(
            molecules.subList(0, corpus), GraphSamples.pieces(unseen, queries, querySize, random));
    cases.add(
        new Case("molecules", whole, ExactRelevance::containment, List.of(untrained, sorted)));

    for (String set : quick ? List.of("PTC_FR") : List.of("PTC_FR", "COX2")) {
      List<Graph> graphs = topologies(settings.dataSet("graphs/tu/" + set), random);
      RetrievalCase pieces =
          contained(
              GraphSamples.pieces(graphs, corpus / 2, new GraphSamples.Nodes(16, 25), random),
              GraphSamples.pieces(graphs, queries, new GraphSamples.Nodes(12, 15), random));
      List<Variant> variants = quick ? List.of(sinkhorn) : List.of(untrained, sorted, sinkhorn);
      cases.add(new Case(set, pieces, ExactRelevance::containment, variants));
    }

    Supplier<Relevance> edit = () -> ExactRelevance.editDistance(PAPER_COSTS);
    List<Graph> graphs = topologies(settings.dataSet("graphs/tu/PTC_FR"), random);
    RetrievalCase near =
        RetrievalCase.label(
            GraphSamples.pieces(graphs, corpus / 5, new GraphSamples.Nodes(6, 20), random),
            GraphSamples.pieces(graphs, queries / 4, new GraphSamples.Nodes(9, 14), random),
            edit.get(),
            EDIT_THRESHOLD);
    Variant limited = new Variant("sorted", fewer, Map.of("edit-limit", "" + EDIT_THRESHOLD));
    cases.add(
        new Case(
            "PTC_FR edit", near, edit, quick ? List.of(limited) : List.of(untrained, limited)));
    return cases;
  }

  private static List<Graph> topologies(Path folder, Random random) {
    return GraphSamples.shuffled(folder, random).stream().map(GraphSamples::unlabelled).toList();
  }

  private static RetrievalCase contained(List<Graph> corpus, List<Graph> queries) {
    return RetrievalCase.label(corpus, queries, ExactRelevance.containment(), 0);
  }
}

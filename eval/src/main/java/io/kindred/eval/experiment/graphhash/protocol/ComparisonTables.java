package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.eval.report.Plot;
import io.kindred.eval.report.ResultTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lays out the comparisons of several cases. */
final class ComparisonTables {
  private static final String RETRIEVED = "graphs retrieved";
  private static final String TIME = "ms a query";

  private final ResultTable data =
      new ResultTable(
          "Data",
          "case",
          "graphs",
          "distinct",
          "queries",
          "threshold",
          "relevant share",
          "undecided pairs");
  private final ResultTable exact =
      new ResultTable("Kindred's exact search", "case", "MAP", "share verified", TIME);
  private final List<ResultTable> methods = new ArrayList<>();

  void add(Case spec, Comparison comparison) {
    Comparison.Facts facts = comparison.facts();
    data.add(
        spec.title(),
        spec.graphs(),
        facts.distinct(),
        facts.queries(),
        facts.threshold(),
        facts.relevantShare(),
        facts.undecided());
    ExactPipeline pipeline = comparison.exact();
    exact.add(spec.title(), pipeline.map(), pipeline.verified(), pipeline.milliseconds());
    methods.add(curves(spec, comparison));
    ResultTable areas =
        new ResultTable(
            spec.title() + ": areas",
            "method",
            "MAP area",
            "on distinct graphs",
            "NDCG area",
            "MAP of the scan",
            "tuning");
    for (Curve curve : comparison.curves()) {
      areas.add(
          curve.method(),
          curve.area(),
          curve.area(Curve.Point::distinctShare, Curve.Point::distinctMap),
          curve.area(Curve.Point::share, Curve.Point::ndcg),
          curve.scan().map(),
          curve.tuning());
    }
    methods.add(areas);
  }

  private static ResultTable curves(Case spec, Comparison comparison) {
    ResultTable table =
        new ResultTable(spec.title(), "method", "setting", RETRIEVED, TIME, "MAP", "NDCG@1000");
    for (String quality : List.of("MAP", "NDCG@1000")) {
      table.plot(new Plot("method", RETRIEVED, quality, Plot.Scale.LINEAR));
      table.plot(new Plot("method", TIME, quality, Plot.Scale.LOGARITHMIC));
    }
    for (Curve curve : comparison.curves()) {
      for (Curve.Point point : curve.sortedBy(Curve.Point::share)) {
        table.add(
            curve.method(),
            point.setting(),
            point.share() * spec.graphs(),
            point.milliseconds(),
            point.map(),
            point.ndcg());
      }
    }
    ExactPipeline exact = comparison.exact();
    table.add(
        "Kindred exact",
        "verified",
        exact.verified() * spec.graphs(),
        exact.milliseconds(),
        exact.map(),
        exact.ndcg());
    return table.asDetail();
  }

  List<ResultTable> all() {
    return Stream.concat(methods.stream(), Stream.of(exact, data)).toList();
  }
}

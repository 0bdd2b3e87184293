package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.eval.metrics.Area;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A method's trade between work and quality on the test queries.
 *
 * @param tuning what the validation queries chose
 * @param points the last is the scan of every graph, where all methods of one encoder meet
 */
record Curve(String method, String tuning, List<Point> points) {
  /**
   * Means over queries, at one position of the dial.
   *
   * @param share of the corpus retrieved
   * @param distinctShare the same when each isomorphism class counts once
   * @param milliseconds of one thread, to embed the query, look it up and re-rank the classes
   */
  record Point(
      String setting,
      double share,
      double map,
      double ndcg,
      double distinctShare,
      double distinctMap,
      double milliseconds) {}

  double area() {
    return area(Point::share, Point::map);
  }

  double area(ToDoubleFunction<Point> share, ToDoubleFunction<Point> quality) {
    List<Point> sorted = sortedBy(share);
    return Area.under(
        sorted.stream().mapToDouble(share).toArray(),
        sorted.stream().mapToDouble(quality).toArray());
  }

  List<Point> sortedBy(ToDoubleFunction<Point> share) {
    return points.stream().sorted(Comparator.comparingDouble(share)).toList();
  }

  Point scan() {
    return points.get(points.size() - 1);
  }
}

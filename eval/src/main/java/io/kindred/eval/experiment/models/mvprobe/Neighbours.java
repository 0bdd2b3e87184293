package io.kindred.eval.experiment.models.mvprobe;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.train.Targets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the distances between embeddings say of labels: test models query the training models. */
final class Neighbours {
  private static final int HISTOGRAM_BINS = 50;
  private static final double ALIKE = 0.5;
  private static final double UNLIKE = 0.25;

  record Point(float[] vector, Set<String> classes) {}

  private final List<Point> gallery;
  private final List<Point> queries;

  Neighbours(List<Point> gallery, List<Point> queries) {
    this.gallery = gallery;
    this.queries = queries;
  }

  static Neighbours of(Study study, String label, Function<LabelledModel, float[]> embedder) {
    Function<LabelledModel, Point> point =
        model ->
            new Point(
                embedder.apply(model),
                Targets.classesIn(requireNonNull(model.labels().asMap().get(label))));
    return new Neighbours(
        study.training().stream().map(point).toList(), study.test().stream().map(point).toList());
  }

  static Neighbours of(Study study, String label, Method.Trained trained) {
    return of(study, label, (LabelledModel model) -> trained.read(model).embedding());
  }

  /** The mean Jaccard overlap between a query's classes and those of its k nearest. */
  double jaccard(int k) {
    return queries.stream()
        .flatMapToDouble(
            query -> nearest(query, gallery, k).stream().mapToDouble(hit -> jaccard(query, hit)))
        .average()
        .orElseThrow();
  }

  /** The percentage of queries whose class most of the k nearest have; the nearer wins a tie. */
  double majorityAccuracy(int k) {
    int right = 0;
    for (Point query : queries) {
      List<Set<String>> votes = nearest(query, gallery, k).stream().map(Point::classes).toList();
      Set<String> winner = votes.get(0);
      for (Set<String> vote : votes) {
        winner =
            Collections.frequency(votes, vote) > Collections.frequency(votes, winner)
                ? vote
                : winner;
      }
      right += winner.equals(query.classes()) ? 1 : 0;
    }
    return 100.0 * right / queries.size();
  }

  /** One-class detection by the mean distance to a class's k nearest members: mean ROC AUC in %. */
  double oneClassAuc(int k) {
    List<Double> areas = new ArrayList<>();
    for (Set<String> classes : queries.stream().map(Point::classes).distinct().toList()) {
      List<Point> members =
          gallery.stream().filter(point -> point.classes().equals(classes)).toList();
      List<Double> inside = new ArrayList<>();
      List<Double> outside = new ArrayList<>();
      for (Point query : queries) {
        double distance =
            nearest(query, members, k).stream()
                .mapToDouble(hit -> distance(query, hit))
                .average()
                .orElseThrow();
        (query.classes().equals(classes) ? inside : outside).add(-distance);
      }
      areas.add(auc(inside, outside));
    }
    return 100 * areas.stream().mapToDouble(area -> area).average().orElseThrow();
  }

  /**
   * How far the cosines of query pairs with alike labels and with unlike labels overlap: 0 to 1.
   */
  double overlap() {
    List<Double> alike = new ArrayList<>();
    List<Double> unlike = new ArrayList<>();
    for (int i = 0; i < queries.size(); i++) {
      for (Point other : queries.subList(0, i)) {
        double shared = jaccard(queries.get(i), other);
        if (shared >= ALIKE || shared <= UNLIKE) {
          (shared >= ALIKE ? alike : unlike).add(cosine(queries.get(i).vector(), other.vector()));
        }
      }
    }
    double[] range =
        Stream.concat(alike.stream(), unlike.stream()).mapToDouble(c -> c).sorted().toArray();
    double[] first = histogram(alike, range[0], range[range.length - 1]);
    double[] second = histogram(unlike, range[0], range[range.length - 1]);
    return IntStream.range(0, HISTOGRAM_BINS)
        .mapToDouble(bin -> Math.min(first[bin], second[bin]))
        .sum();
  }

  /** The vector at length 1, where the nearest by distance are the nearest by cosine. */
  static float[] unit(float[] vector) {
    float length = (float) Math.sqrt(dot(vector, vector));
    float[] unit = vector.clone();
    for (int i = 0; i < unit.length; i++) {
      unit[i] /= length;
    }
    return unit;
  }

  private static double[] histogram(List<Double> values, double low, double high) {
    double[] shares = new double[HISTOGRAM_BINS];
    for (double value : values) {
      shares[Math.min(HISTOGRAM_BINS - 1, (int) ((value - low) / (high - low) * HISTOGRAM_BINS))] +=
          1.0 / values.size();
    }
    return shares;
  }

  private static double auc(List<Double> positives, List<Double> negatives) {
    double wins = 0;
    for (double positive : positives) {
      for (double negative : negatives) {
        wins += (Math.signum(positive - negative) + 1) / 2;
      }
    }
    return wins / positives.size() / negatives.size();
  }

  private static List<Point> nearest(Point query, List<Point> among, int k) {
    double[] distances = among.stream().mapToDouble(point -> distance(query, point)).toArray();
    return IntStream.range(0, among.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distances[i]))
        .limit(k)
        .map(among::get)
        .toList();
  }

  private static double jaccard(Point a, Point b) {
    long shared = a.classes().stream().filter(b.classes()::contains).count();
    return (double) shared / (a.classes().size() + b.classes().size() - shared);
  }

  private static double distance(Point a, Point b) {
    double sum = 0;
    for (int i = 0; i < a.vector().length; i++) {
      double difference = a.vector()[i] - b.vector()[i];
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  private static double cosine(float[] a, float[] b) {
    double lengths = Math.sqrt(dot(a, a) * dot(b, b));
    return lengths > 0 ? dot(a, b) / lengths : 0;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }
}

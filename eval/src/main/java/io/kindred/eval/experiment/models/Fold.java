package io.kindred.eval.experiment.models;

import io.kindred.embedders.network.LabelledNetwork;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.train.Split;
import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.metrics.RelevantItems;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Queries, and the collection that they search. Encoders learn from the collection alone, and no
 * training run is in two of the three parts.
 */
record Fold(Split<LabelledNetwork> collection, List<LabelledNetwork> queries) {
  /** The label that a relevant model shares with the query. */
  static final String CLASS = "class";

  /** One run in this many is a query. */
  static final int PARTS = 3;

  private static final int VALIDATION_EVERY = 6;

  /** Deals out the runs of each class in a seeded order; the parts' queries do not overlap. */
  static Fold of(List<LabelledNetwork> models, int part, long seed) {
    Map<String, Map<Object, List<LabelledNetwork>>> classes = new TreeMap<>();
    for (LabelledNetwork model : models) {
      Object run =
          model.labels().asMap().getOrDefault(LabelledNetwork.RUN, model.network().source());
      classes
          .computeIfAbsent(classOf(model), unused -> new LinkedHashMap<>())
          .computeIfAbsent(run, unused -> new ArrayList<>())
          .add(model);
    }
    Random random = new Random(seed);
    Fold fold = new Fold(new Split<>(new ArrayList<>(), new ArrayList<>()), new ArrayList<>());
    int dealt = 0;
    int kept = 0;
    for (Map<Object, List<LabelledNetwork>> ofClass : classes.values()) {
      List<List<LabelledNetwork>> runs = new ArrayList<>(ofClass.values());
      Collections.shuffle(runs, random);
      for (List<LabelledNetwork> run : runs) {
        if (dealt++ % PARTS == part) {
          fold.queries.addAll(run);
        } else {
          (kept++ % VALIDATION_EVERY == 0
                  ? fold.collection.validation()
                  : fold.collection.training())
              .addAll(run);
        }
      }
    }
    return fold;
  }

  static String classOf(LabelledNetwork model) {
    return String.valueOf(model.labels().asMap().get(CLASS));
  }

  /** The models that are searched. */
  List<LabelledNetwork> gallery() {
    return Stream.concat(collection.training().stream(), collection.validation().stream()).toList();
  }

  /** For each query, its distance to each of the gallery. */
  <T> double[][] distances(Function<NeuralNetwork, T> embed, ToDoubleBiFunction<T, T> distance) {
    List<T> gallery = gallery().stream().map(model -> embed.apply(model.network())).toList();
    return queries.stream()
        .map(query -> embed.apply(query.network()))
        .map(
            query ->
                gallery.stream().mapToDouble(item -> distance.applyAsDouble(query, item)).toArray())
        .toArray(double[][]::new);
  }

  /** Ranks the gallery for each query. It is sorted by class, so ties are broken at random. */
  List<JudgedRanking> judge(double[][] distances, Random random) {
    List<String> classes = gallery().stream().map(Fold::classOf).toList();
    List<JudgedRanking> rankings = new ArrayList<>();
    for (LabelledNetwork query : queries) {
      double[] own = distances[rankings.size()];
      List<Integer> order = new ArrayList<>(IntStream.range(0, own.length).boxed().toList());
      Collections.shuffle(order, random);
      order.sort(Comparator.comparingDouble(item -> own[item]));
      JudgedRanking ranking =
          new JudgedRanking(RelevantItems.binary(Collections.frequency(classes, classOf(query))));
      order.forEach(item -> ranking.add(classes.get(item).equals(classOf(query)) ? 1 : 0, 1));
      rankings.add(ranking);
    }
    return rankings;
  }
}

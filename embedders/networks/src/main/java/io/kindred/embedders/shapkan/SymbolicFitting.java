package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Formula;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Replaces splines by formulas, as pykan's {@code auto_symbolic} does. Among the functions that
 * reach {@code minR2}, an edge takes the one with the least {@code simplicity * complexity + (1 -
 * simplicity) * log2(1 + 1e-5 - R2)}; if none does, it stays a spline. An edge costs up to two
 * million evaluations for each function tried.
 *
 * @param library the functions to try
 */
public record SymbolicFitting(List<SymbolicFunction> library, double simplicity, double minR2) {
  /** With pykan's whole library. */
  public static final SymbolicFitting DEFAULT = of(List.of(SymbolicFunction.values()));

  /** Each edge is fitted at this many quantiles of its input, both extremes among them. */
  private static final int POINTS = 64;

  /** An edge that became a formula. */
  public record Fitted(Kan.Place place, Formula formula, double r2) {}

  /** The KAN with its new formulas. */
  public record Result(Kan kan, List<Fitted> edges) {}

  public SymbolicFitting {
    library =
        library.stream().sorted(Comparator.comparingInt(SymbolicFunction::complexity)).toList();
    if (!(simplicity >= 0 && simplicity <= 1 && minR2 >= 0 && minR2 <= 1)) {
      throw new KindredException(
          "simplicity and the least R2 must lie between 0 and 1: " + simplicity + ", " + minR2);
    }
  }

  /** With pykan's weight. Its least R2 of 0 would flatten every edge that fits badly. */
  public static SymbolicFitting of(List<SymbolicFunction> library) {
    return new SymbolicFitting(library, 0.8, 0.9);
  }

  /** Fits layer by layer, each on what the fitted layers give, so no formula leaves its domain. */
  public Result apply(Kan original, double[][] inputs, Progress progress) {
    Kan kan = original;
    List<Fitted> fitted = new ArrayList<>();
    List<Kan.Place> splines =
        kan.places().stream().filter(p -> original.edge(p).mask() != 0).toList();
    int done = 0;
    for (int l = 0; l < kan.depth(); l++) {
      double[][] values = kan.activations(l, inputs);
      Map<Kan.Place, Formula> formulas = new HashMap<>();
      for (; done < splines.size() && splines.get(done).layer() == l; done++) {
        Kan.Place place = splines.get(done);
        double[] xs = quantiles(NumberTables.column(values, place.input()));
        double[] ys = NumberTables.column(kan.layer(l).edgeValues(place.input(), xs), place.sum());
        FormulaSearch.Fit fit = best(new FormulaSearch(xs, ys));
        if (fit != null) {
          formulas.put(place, fit.formula());
          fitted.add(new Fitted(place, fit.formula(), fit.r2()));
        }
        progress.update("fitting formulas", done + 1L, splines.size());
      }
      kan =
          kan.withEdges(
              (at, edge) -> formulas.containsKey(at) ? edge.replacedBy(formulas.get(at)) : edge);
    }
    return new Result(kan, List.copyOf(fitted));
  }

  private FormulaSearch.@Nullable Fit best(FormulaSearch search) {
    FormulaSearch.Fit best = null;
    double least = Double.POSITIVE_INFINITY;
    for (SymbolicFunction function : library) {
      if (cost(function, 1) >= least) {
        break; // Not even a perfect fit of this or a more complex function could win.
      }
      FormulaSearch.Fit fit = search.fit(function);
      if (fit.r2() >= minR2 && cost(function, fit.r2()) < least) {
        best = fit;
        least = cost(function, fit.r2());
      }
    }
    return best;
  }

  private double cost(SymbolicFunction function, double r2) {
    double misfit = Math.log(1 + 1e-5 - r2) / Math.log(2);
    return simplicity * function.complexity() + (1 - simplicity) * misfit;
  }

  private static double[] quantiles(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return sorted.length <= POINTS
        ? sorted
        : IntStream.range(0, POINTS)
            .mapToDouble(p -> sorted[(int) ((long) p * (sorted.length - 1) / (POINTS - 1))])
            .toArray();
  }
}

package io.kindred.index.molecule;

import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.config.Elements;
import org.openscience.cdk.config.Isotopes;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IIsotope;

/** A molecule's formula and weight, with CDK's table of isotopes. Its atoms must be loaded. */
final class Formulas {
  private static final Isotopes ISOTOPES = isotopes();
  private static final double[] WEIGHTS =
      IntStream.rangeClosed(0, IAtom.Og)
          .mapToDouble(n -> n == 0 ? 0 : weightOf(Elements.ofNumber(n)))
          .toArray();

  private Formulas() {}

  private static Isotopes isotopes() {
    try {
      return Isotopes.getInstance();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An element that nature lacks weighs as its middle isotope. */
  private static double weightOf(Elements element) {
    double natural = ISOTOPES.getNaturalMass(element.toIElement());
    IIsotope[] all = ISOTOPES.getIsotopes(element.number());
    return natural > 0 || all.length == 0 ? natural : all[all.length / 2].getMassNumber();
  }

  /** To three decimals. */
  static double weight(MoleculeFacts molecule) {
    PackedGraph graph = molecule.graph();
    double sum = 0;
    for (int node = 0; node < graph.nodeCount(); node++) {
      AtomDetail detail = graph.detail(node);
      int light = graph.hydrogens(node) - detail.deuterium() - detail.tritium();
      sum += mass(molecule.element(node), graph.isotope(node)) + light * WEIGHTS[IAtom.H];
      if (light < graph.hydrogens(node)) {
        sum += detail.deuterium() * mass(IAtom.H, 2) + detail.tritium() * mass(IAtom.H, 3);
      }
    }
    return Math.rint(1000 * sum) / 1000;
  }

  private static double mass(int element, int isotope) {
    if (isotope == 0 || element == 0) {
      return WEIGHTS[element];
    }
    IIsotope known = ISOTOPES.getIsotope(CommonLabels.symbol(element), isotope);
    return known == null ? isotope : known.getExactMass();
  }

  static String hill(MoleculeFacts molecule) {
    PackedGraph graph = molecule.graph();
    Map<String, Integer> counts = new TreeMap<>();
    int charge = 0;
    int hydrogens = 0;
    for (int node = 0; node < graph.nodeCount(); node++) {
      int element = molecule.element(node);
      counts.merge(element == 0 ? "*" : CommonLabels.symbol(element), 1, Integer::sum);
      hydrogens += graph.hydrogens(node);
      charge += graph.charge(node);
    }
    counts.merge("H", hydrogens, Integer::sum);
    StringBuilder formula = new StringBuilder();
    if (counts.containsKey("C")) {
      append(formula, "C", counts.remove("C"));
      append(formula, "H", counts.remove("H"));
    }
    counts.forEach((symbol, count) -> append(formula, symbol, count));
    append(formula, charge < 0 ? "-" : "+", Math.abs(charge));
    return formula.toString();
  }

  private static void append(StringBuilder formula, String symbol, @Nullable Integer count) {
    if (count != null && count > 0) {
      formula.append(symbol).append(count == 1 ? "" : count);
    }
  }
}

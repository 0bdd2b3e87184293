package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.Loss;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.commons.math3.special.BesselJ;

/** The four functions of the ShapKAN paper. */
enum TargetFunction {
  PRODUCT,
  BESSEL,
  PHASE,
  COMPLEX;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The paper's untrained KAN for it. */
  Kan start(Random random) {
    SplineBasis basis = SplineBasis.uniform(this == PRODUCT ? 3 : 5, 3, Range.UNIT);
    return Kan.random(List.of(arity(), 5, 1), basis, random);
  }

  Examples sample(int count, Range range, Random random) {
    double[][] inputs = NumberTables.uniform(count, Collections.nCopies(arity(), range), random);
    double[][] targets =
        Arrays.stream(inputs).map(x -> new double[] {at(x)}).toArray(double[][]::new);
    return new Examples(inputs, targets, Loss.SQUARED);
  }

  private int arity() {
    return this == PHASE ? 3 : 2;
  }

  private double at(double[] x) {
    return switch (this) {
      case PRODUCT -> x[0] * x[1];
      case BESSEL -> Math.exp(BesselJ.value(0, Math.abs(20 * x[0])) + x[1] * x[1]);
      case PHASE -> Math.tanh(5 * (Arrays.stream(x).map(v -> Math.pow(v, 4)).sum() - 1));
      case COMPLEX -> Math.exp(Math.sin(Math.PI * x[0]) + x[1] * x[1]);
    };
  }
}

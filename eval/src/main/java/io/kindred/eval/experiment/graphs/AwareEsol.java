package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.aware.Aware;
import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.train.Split;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** AWARE, its ablations and a GIN on ESOL; and whether W_g leans towards a linear predictor. */
public final class AwareEsol implements Experiment {
  private static final String TRAINING =
      "structure=false epochs=100 batch=128 rate=0.01 patience=0 ";
  private static final String FROZEN_LINEAR = "learn-embedding=false activation=linear";
  private static final int LENGTH = 3;
  private static final int WIDTH = 64;

  @Override
  public String name() {
    return "aware-esol";
  }

  @Override
  public String description() {
    return "AWARE with and without its weighting matrices, and a GIN, on ESOL";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Arm full =
        new Arm(
            "AWARE",
            new Aware(),
            TRAINING + "embedding-width=32 walk-length=%d width=%d".formatted(LENGTH, WIDTH));
    // Eight times Glorot's range is about as wide as the standard normal values of their code.
    Arm authors = full.with("as the authors' code", "standardise=false unit-length=true gain=8");
    RegressionStudy study =
        new RegressionStudy(settings, "ESOL", 3, seed -> MoleculeData.esol(settings, seed))
            .add(full)
            .add(
                full.with(
                    "no weighting matrices",
                    "vertex-weighting=false walk-weighting=unit summary-weighting=false"))
            .add(full.with("frozen W, linear activation", FROZEN_LINEAR))
            .add(full.with("not standardised", "standardise=false"))
            .add(authors)
            .add(authors.with("as the authors' code, frozen W, linear activation", FROZEN_LINEAR))
            .add(new Arm("GIN", new Gin(), TRAINING + "layers=3 width=64 norm=batch"));
    return List.of(
        study.table(), alignment(full.with("linear predictor", "head-layers=0"), settings));
  }

  /** The cosine of the predictor with each singular vector, repeated once for each walk length. */
  private static ResultTable alignment(Arm arm, Settings settings) {
    TrainingSettings given = arm.configure(TrainingSettings.seeded(settings.seed()));
    Split<Example> split = MoleculeData.esol(settings, settings.seed()).split();
    Parameters trained =
        new PropertyTraining(
                arm.architecture(), split, settings.quick() ? given.withSteps(3) : given)
            .predictor()
            .model()
            .parameters();
    RealVector predictor = matrix(trained, "head.0.weight").getColumnVector(0);
    // With nodes as rows, the paper's left singular vectors are the right ones.
    RealMatrix directions =
        new SingularValueDecomposition(matrix(trained, "network.summary")).getV();
    double[] cosines = new double[WIDTH];
    for (int k = 0; k < WIDTH; k++) {
      RealVector repeated = new ArrayRealVector();
      for (int length = 0; length < LENGTH; length++) {
        repeated = repeated.append(directions.getColumnVector(k));
      }
      cosines[k] = Math.abs(repeated.cosine(predictor));
    }
    return new ResultTable(
            "A linear predictor against the singular vectors of W_g",
            "singular vector",
            "absolute cosine")
        .add("first", cosines[0])
        .add("second", cosines[1])
        .add("third", cosines[2])
        .add("mean of the others", Arrays.stream(cosines).skip(3).average().orElseThrow());
  }

  private static RealMatrix matrix(Parameters parameters, String name) {
    Parameter weights =
        parameters.all().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    int columns = weights.shape()[1];
    RealMatrix matrix = MatrixUtils.createRealMatrix(weights.shape()[0], columns);
    float[] values = weights.toFloats();
    for (int i = 0; i < values.length; i++) {
      matrix.setEntry(i / columns, i % columns, values[i]);
    }
    return matrix;
  }
}

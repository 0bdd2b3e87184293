package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.mag.Mag;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.train.Split;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * MAG's transfer learning on ESOL: a formula's estimates are the cheap labels, and a hundred
 * measurements the costly ones.
 */
public final class MagTransfer implements Experiment {
  private static final int MEASUREMENTS = 100;
  private static final int PRETRAINING_EPOCHS = 30;

  @Override
  public String name() {
    return "mag-transfer";
  }

  @Override
  public String description() {
    return "MAGE on few measured solubilities, from scratch and pre-trained on estimated ones";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Arm scratch = MagEsol.MAGE.with("from scratch", "epochs=50");
    return List.of(
        new RegressionStudy(
                settings,
                "Few ESOL measurements",
                2,
                seed -> few(MoleculeData.esol(settings, seed)))
            .add(scratch)
            .add(
                scratch.with("inductive", ""),
                (data, given) ->
                    fineTune(data, given, pretrain(settings, given, /* seesTest= */ false)))
            .add(
                scratch.with("transductive", ""),
                (data, given) ->
                    fineTune(data, given, pretrain(settings, given, /* seesTest= */ true)))
            .table());
  }

  private static RegressionData few(RegressionData all) {
    List<Example> measured = all.training().stream().limit(MEASUREMENTS).toList();
    return new RegressionData(measured, all.validation(), all.test());
  }

  /** Stores an encoder of the estimates, which may include those of the test molecules. */
  private static Path pretrain(Settings settings, TrainingSettings given, boolean seesTest)
      throws IOException {
    RegressionData cheap = MoleculeData.esol(settings, MoleculeData.ESTIMATED, given.seed());
    List<Example> seen = new ArrayList<>(cheap.training());
    if (seesTest) {
      seen.addAll(cheap.test());
    }
    Encoder<Graph> encoder =
        new Mag()
            .train(
                new Split<>(seen, cheap.validation()),
                given.withOption("epochs", PRETRAINING_EPOCHS));
    return Files.write(settings.scratch().resolve("pretrained.encoder"), encoder.toBytes());
  }

  private static Predictor fineTune(RegressionData data, TrainingSettings given, Path start) {
    return new PropertyTraining(new Mag(), data.split(), given.withOption("start-from", start))
        .predictor();
  }
}

package io.kindred.eval.experiment.models.functionals;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.monomial.MonomialNfnType;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.PooledNorm;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nft.NftType;
import io.kindred.embedders.weightspace.WeightSpaceEncoder;
import io.kindred.embedders.zoo.ClassifierRecipe;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.models.baseline.DwsNet;
import io.kindred.eval.experiment.models.baseline.FlatMlp;
import io.kindred.eval.experiment.models.baseline.Nfn;
import io.kindred.eval.experiment.models.baseline.SetNetwork;
import io.kindred.eval.experiment.models.baseline.SpatialNfn;
import io.kindred.eval.experiment.models.baseline.StatNn;
import io.kindred.eval.experiment.models.neuralgraph.Arms;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Trains NFT and its rivals on labels: the class of an INR's image, and the accuracy of a CNN. */
public final class NftExperiment implements Experiment {
  private static final int INR_EPOCHS = 20;
  private static final int CNN_EPOCHS = 24;
  private static final double RATE = 3e-3;

  @Override
  public String name() {
    return "nft";
  }

  @Override
  public String description() {
    return "an image's class from its SIREN, and a CNN's accuracy, by NFT and other neural functionals";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    return List.of(
        classes(settings, EncoderVariant.training(settings, INR_EPOCHS, RATE)),
        accuracies(
            settings,
            EncoderVariant.training(settings, CNN_EPOCHS, RATE)
                .withOption("fractions", "accuracy")));
  }

  private static ResultTable classes(Settings settings, TrainingSettings training)
      throws IOException {
    Population inrs = Population.inrs(settings);
    List<Integer> channels = settings.quick() ? List.of(4) : List.of(16, 16);
    Function<Symmetry, LinearNfn.Shape> lifted =
        symmetry -> LinearNfn.Shape.of(symmetry, channels).withLift(8, 0.15);
    List<EncoderVariant> arms =
        List.of(
            new EncoderVariant("NFT", new NftType(), Map.of("channels", channels.get(0))),
            new EncoderVariant(
                "NFT, no batch-norm",
                new NftType(),
                Map.of("channels", channels.get(0), PooledNorm.OPTION.name(), false)),
            new EncoderVariant("Monomial-NFN", new MonomialNfnType(), Map.of()),
            EncoderVariant.withFlips(new Nfn(lifted.apply(Symmetry.NP))),
            EncoderVariant.withFlips(new Nfn(lifted.apply(Symmetry.HNP))),
            EncoderVariant.withFlips(new SpatialNfn(lifted.apply(Symmetry.NP))),
            EncoderVariant.withFlips(new DwsNet(channels)),
            EncoderVariant.withFlips(new SetNetwork()),
            EncoderVariant.withFlips(new StatNn()),
            EncoderVariant.withFlips(new FlatMlp()));
    Arms table =
        new Arms(
            settings,
            inrs.title("Predicted class", INR_EPOCHS),
            "accuracy",
            "the same, miswired",
            "parameters");
    for (EncoderVariant arm : arms) {
      table.add(
          arm.name(),
          () -> {
            WeightSpaceEncoder encoder = arm.train(inrs.split(), training);
            return List.of(
                inrs.accuracy(encoder),
                inrs.miswiredAccuracy(encoder, settings.seed()),
                (double) encoder.parameterCount());
          });
    }
    return table.table();
  }

  private static ResultTable accuracies(Settings settings, TrainingSettings training)
      throws IOException {
    Population cnns =
        Population.classifiers(settings, ClassifierRecipe.Family.CNN, Activation.RELU);
    List<Integer> channels = settings.quick() ? List.of(2) : List.of(8, 8, 5);
    List<EncoderVariant> arms =
        List.of(
            new EncoderVariant(
                "NFT", new NftType(), Map.of("channels", settings.quick() ? 2 : 16, "blocks", 1)),
            new EncoderVariant("Monomial-NFN", new MonomialNfnType(), Map.of()),
            EncoderVariant.of(new Nfn(LinearNfn.Shape.of(Symmetry.NP, channels))),
            EncoderVariant.of(new Nfn(LinearNfn.Shape.of(Symmetry.HNP, channels))),
            EncoderVariant.of(new StatNn()));
    Arms table =
        new Arms(
            settings, cnns.title("Predicted accuracy", CNN_EPOCHS), "Kendall tau", "parameters");
    for (EncoderVariant arm : arms) {
      table.add(
          arm.name(),
          () -> {
            WeightSpaceEncoder encoder = arm.train(cnns.split(), training);
            return List.of(
                cnns.tau(encoder, UnaryOperator.identity()), (double) encoder.parameterCount());
          });
    }
    return table.table();
  }
}

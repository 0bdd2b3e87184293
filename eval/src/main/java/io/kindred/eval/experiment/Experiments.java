package io.kindred.eval.experiment;

import io.kindred.eval.experiment.graphhash.RecallExperiment;
import io.kindred.eval.experiment.graphhash.TrainingExperiment;
import io.kindred.eval.experiment.graphhash.protocol.Cases;
import io.kindred.eval.experiment.graphs.AwareEsol;
import io.kindred.eval.experiment.graphs.CkgConvToys;
import io.kindred.eval.experiment.graphs.CkgConvZinc;
import io.kindred.eval.experiment.graphs.HogtExperiment;
import io.kindred.eval.experiment.graphs.MagEsol;
import io.kindred.eval.experiment.graphs.MagTransfer;
import io.kindred.eval.experiment.graphs.MixerExperiment;
import io.kindred.eval.experiment.graphs.NnFormerExperiment;
import io.kindred.eval.experiment.graphs.WireColours;
import io.kindred.eval.experiment.graphs.WireDistances;
import io.kindred.eval.experiment.graphs.coed.CoedExperiment;
import io.kindred.eval.experiment.graphs.leaderboard.Leaderboard;
import io.kindred.eval.experiment.lineage.DisguiseExperiment;
import io.kindred.eval.experiment.lineage.FamiliesExperiment;
import io.kindred.eval.experiment.lineage.SketchingExperiment;
import io.kindred.eval.experiment.lineage.transformer.CrowdExperiment;
import io.kindred.eval.experiment.lineage.transformer.TransformerExperiment;
import io.kindred.eval.experiment.models.ModelLeaderboard;
import io.kindred.eval.experiment.models.functionals.Inr2ArrayExperiment;
import io.kindred.eval.experiment.models.functionals.MonomialExperiment;
import io.kindred.eval.experiment.models.functionals.NftEditingExperiment;
import io.kindred.eval.experiment.models.functionals.NftExperiment;
import io.kindred.eval.experiment.models.gradmetanet.EvolvedOptimizerExperiment;
import io.kindred.eval.experiment.models.gradmetanet.FisherExperiment;
import io.kindred.eval.experiment.models.kan.KanInrExperiment;
import io.kindred.eval.experiment.models.kan.ShapKanExperiment;
import io.kindred.eval.experiment.models.kan.WsKanExperiment;
import io.kindred.eval.experiment.models.mvprobe.AblationExperiment;
import io.kindred.eval.experiment.models.mvprobe.FineTuneExperiment;
import io.kindred.eval.experiment.models.mvprobe.InrExperiment;
import io.kindred.eval.experiment.models.mvprobe.LoraExperiment;
import io.kindred.eval.experiment.models.neuralgraph.AccuracyExperiment;
import io.kindred.eval.experiment.models.neuralgraph.EditingExperiment;
import io.kindred.eval.experiment.models.neuralgraph.InrClassExperiment;
import io.kindred.eval.experiment.models.neuralgraph.OptimizerExperiment;
import io.kindred.eval.experiment.models.similar.ModelSimilarity;
import java.util.ArrayList;
import java.util.List;

/** The experiments of {@code kindred eval experiment}. */
public final class Experiments {
  private Experiments() {}

  /** Every experiment, in the order listed to users. */
  public static List<Experiment> all() {
    List<Experiment> all = new ArrayList<>();
    all.add(new TrainingExperiment());
    all.add(new RecallExperiment());
    all.add(new Leaderboard());
    all.add(new MixerExperiment());
    all.add(new HogtExperiment());
    all.add(new CoedExperiment());
    all.add(new NnFormerExperiment());
    all.add(new CkgConvToys());
    all.add(new CkgConvZinc());
    all.add(new AwareEsol());
    all.add(new MagEsol());
    all.add(new MagTransfer());
    all.add(new WireDistances());
    all.add(new WireColours());
    all.add(new ShapKanExperiment());
    all.add(new WsKanExperiment());
    all.add(new KanInrExperiment());
    all.add(new FineTuneExperiment());
    all.add(new AblationExperiment());
    all.add(new LoraExperiment());
    all.add(new InrExperiment());
    all.add(new InrClassExperiment());
    all.add(new AccuracyExperiment());
    all.add(new EditingExperiment());
    all.add(new OptimizerExperiment());
    all.add(new FisherExperiment());
    all.add(new EvolvedOptimizerExperiment());
    all.add(new Inr2ArrayExperiment());
    all.add(new NftExperiment());
    all.add(new NftEditingExperiment());
    all.add(new MonomialExperiment());
    all.add(new FamiliesExperiment());
    all.add(new DisguiseExperiment());
    all.add(new TransformerExperiment());
    all.add(new CrowdExperiment());
    all.add(new SketchingExperiment());
    all.add(new ModelLeaderboard());
    all.add(new ModelSimilarity());
    all.addAll(Cases.experiments());
    return List.copyOf(all);
  }
}

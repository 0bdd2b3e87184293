package io.kindred.eval;

import io.kindred.eval.coed.CoedExperiment;
import io.kindred.eval.encoders.AwareEsol;
import io.kindred.eval.encoders.CkgConvToys;
import io.kindred.eval.encoders.CkgConvZinc;
import io.kindred.eval.encoders.MagEsol;
import io.kindred.eval.encoders.MagTransfer;
import io.kindred.eval.encoders.WireColours;
import io.kindred.eval.encoders.WireDistances;
import io.kindred.eval.functionals.Inr2ArrayExperiment;
import io.kindred.eval.functionals.MonomialExperiment;
import io.kindred.eval.functionals.NftEditingExperiment;
import io.kindred.eval.functionals.NftExperiment;
import io.kindred.eval.gradmetanet.EvolvedOptimizerExperiment;
import io.kindred.eval.gradmetanet.FisherExperiment;
import io.kindred.eval.graphhash.RecallExperiment;
import io.kindred.eval.graphhash.TrainingExperiment;
import io.kindred.eval.hogt.HogtExperiment;
import io.kindred.eval.kan.KanInrExperiment;
import io.kindred.eval.kan.ShapKanExperiment;
import io.kindred.eval.kan.WsKanExperiment;
import io.kindred.eval.leaderboard.Leaderboard;
import io.kindred.eval.lineage.DisguiseExperiment;
import io.kindred.eval.lineage.FamiliesExperiment;
import io.kindred.eval.lineage.SketchingExperiment;
import io.kindred.eval.mixer.MixerExperiment;
import io.kindred.eval.models.ModelLeaderboard;
import io.kindred.eval.mvprobe.AblationExperiment;
import io.kindred.eval.mvprobe.FineTuneExperiment;
import io.kindred.eval.mvprobe.InrExperiment;
import io.kindred.eval.mvprobe.LoraExperiment;
import io.kindred.eval.neuralgraph.AccuracyExperiment;
import io.kindred.eval.neuralgraph.EditingExperiment;
import io.kindred.eval.neuralgraph.InrClassExperiment;
import io.kindred.eval.neuralgraph.OptimizerExperiment;
import io.kindred.eval.nnformer.NnFormerExperiment;
import io.kindred.eval.protocol.Cases;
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
    all.add(new SketchingExperiment());
    all.add(new ModelLeaderboard());
    all.addAll(Cases.experiments());
    return List.copyOf(all);
  }
}

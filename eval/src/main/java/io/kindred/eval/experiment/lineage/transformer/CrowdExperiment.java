package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Contents;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Looks for each of 1,000 small transformers among the others. The 20 founders are disjoint blocks
 * of MiniLM, so all have one architecture and the statistics of trained weights. Each member is a
 * fine-tune of an earlier one, stored after one {@link Derivation}.
 */
public final class CrowdExperiment implements Experiment {
  private static final int WIDTH = 64;

  @Override
  public String name() {
    return "lineage-crowd";
  }

  @Override
  public String description() {
    return "Finds the family of each of 1,000 small transformers, in all layouts and packings";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    int families = settings.quick() ? 2 : 20;
    int members = settings.quick() ? 3 : 50;
    Bert miniLm = TransformerExperiment.read(RealModels.MINILM, settings).withLayers(0, 1, 2);
    Random random = new Random(settings.seed());
    List<Derivation> derivations = Derivation.all();
    Path files = settings.scratch().resolve("models");
    for (int family = 0; family < families; family++) {
      settings.progress().update("writing families", family, families);
      Path folder = Files.createDirectories(files.resolve("family-" + family));
      List<Bert> line = new ArrayList<>(List.of(miniLm.cut(WIDTH, family)));
      for (int member = 0; member < members; member++) {
        Bert model =
            WeightEdits.fineTune(
                line.get(random.nextInt(line.size())), random.nextDouble(0.02, 0.3), random);
        line.add(model);
        derivations
            .get(random.nextInt(derivations.size()))
            .writer()
            .write(model, random, folder.resolve("member-" + member));
      }
    }
    try (KindredCollection collection =
        KindredCollection.openOrCreate(settings.scratch().resolve("index"))) {
      collection.index(IndexRequest.of(files).strict(true).threads(1).build());
      return List.of(search(collection, families, settings.progress()));
    }
  }

  private static ResultTable search(KindredCollection collection, int families, Progress progress) {
    List<String> ids = new Contents(collection).sample(Integer.MAX_VALUE);
    double found = 0;
    double mostVerified = 0;
    long strangers = 0;
    for (int i = 0; i < ids.size(); i++) {
      String id = ids.get(i);
      progress.update("searching", i, ids.size());
      SearchResult result =
          collection.search(SearchRequest.of(Query.id(id)).k(32).threads(1).build());
      String family = id.substring(0, id.indexOf('/') + 1);
      List<String> others =
          result.hits().stream().map(Hit::id).filter(hit -> !hit.equals(id)).toList();
      found += !others.isEmpty() && others.get(0).startsWith(family) ? 1 : 0;
      strangers += others.stream().filter(hit -> !hit.startsWith(family)).count();
      mostVerified = Math.max(mostVerified, (double) result.verified() / ids.size());
    }
    return new ResultTable(
            "Each model as the query",
            "Models",
            "Families",
            "Relative first",
            "Most verified",
            "Strangers called kin")
        .add(ids.size(), families, found / ids.size(), mostVerified, strangers);
  }
}

package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Contents;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Looks for the families of small transformers among 1,000. The 20 founders are unrelated blocks of
 * MiniLM, so all have one architecture and the statistics of trained weights. Each member is a
 * fine-tune of an earlier one, stored after one {@link Derivation}.
 */
public final class CrowdExperiment implements Experiment {
  private static final int WIDTH = 64;
  private static final int QUERIES = 250;

  /** A fifth of the default, the query itself among them: a harder test, and a quicker one. */
  private static final int VERIFIED = 8;

  @Override
  public String name() {
    return "lineage-crowd";
  }

  @Override
  public String description() {
    return "Finds the families of small transformers among 1,000, in all layouts and packings";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    int families = settings.quick() ? 2 : 20;
    int members = settings.quick() ? 3 : 50;
    Bert miniLm = TransformerExperiment.read(RealModels.MINILM, settings).withLayers(0, 1, 2);
    List<Bert> founders = miniLm.unrelatedCuts(WIDTH);
    Random random = new Random(settings.seed());
    List<Derivation> derivations = Derivation.all();
    Path files = settings.scratch().resolve("models");
    for (int family = 0; family < families; family++) {
      settings.progress().update("writing families", family, families);
      Path folder = Files.createDirectories(files.resolve("family-" + family));
      List<Bert> line = new ArrayList<>(List.of(founders.get(family)));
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
      return List.of(search(collection, families, random, settings.progress()));
    }
  }

  private static ModelSketch sketch(String id, Contents contents) {
    return ((ResolvedQuery.OfModel) contents.subjectOf(Query.id(id))).sketch().get();
  }

  /** Each query is also compared with one of another family, which a search seldom gets to. */
  private static ResultTable search(
      KindredCollection collection, int families, Random random, Progress progress) {
    Contents contents = new Contents(collection);
    List<String> ids = contents.sample(Integer.MAX_VALUE);
    double found = 0;
    double mostVerified = 0;
    long strangers = 0;
    List<String> queries = contents.sample(QUERIES);
    for (int i = 0; i < queries.size(); i++) {
      String id = queries.get(i);
      progress.update("searching", i, queries.size());
      SearchResult result =
          collection.search(
              SearchRequest.of(Query.id(id)).k(VERIFIED).candidates(VERIFIED).threads(1).build());
      String family = id.substring(0, id.indexOf('/') + 1);
      List<String> others =
          result.hits().stream().map(Hit::id).filter(hit -> !hit.equals(id)).toList();
      found += !others.isEmpty() && others.get(0).startsWith(family) ? 1 : 0;
      strangers += others.stream().filter(hit -> !hit.startsWith(family)).count();
      String stranger =
          ids.stream()
              .filter(other -> !other.startsWith(family))
              .skip(random.nextInt(ids.size() - ids.size() / families))
              .findFirst()
              .orElseThrow();
      strangers +=
          Lineage.compare(sketch(id, contents), sketch(stranger, contents)).verdict().isKin()
              ? 1
              : 0;
      mostVerified = Math.max(mostVerified, (double) result.verified() / ids.size());
    }
    return new ResultTable(
            "Stored models as queries",
            "Models",
            "Families",
            "Queries",
            "Relative first",
            "Most verified",
            "Strangers called kin")
        .add(ids.size(), families, queries.size(), found / queries.size(), mostVerified, strangers);
  }
}

package io.kindred.index.json;

import static io.kindred.index.json.JsonText.object;

import io.kindred.index.CollectionInfo;
import io.kindred.index.Edit;
import io.kindred.index.FacetCount;
import io.kindred.index.Hit;
import io.kindred.index.IndexSummary;
import io.kindred.index.Item;
import io.kindred.index.ItemPage;
import io.kindred.index.ItemPair;
import io.kindred.index.Mode;
import io.kindred.index.Relation;
import io.kindred.index.SearchResult;
import io.kindred.index.match.EditPath;
import io.kindred.storage.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The API's values as JSON objects, for {@link JsonText}. */
public final class Replies {
  private Replies() {}

  public static Map<String, @Nullable Object> search(SearchResult result) {
    Map<String, @Nullable Object> reply = object("mode", result.mode());
    reply.put("hits", result.hits().stream().map(hit -> hit(hit, result.mode())).toList());
    reply.put("total", object("value", result.total(), "exact", result.totalIsExact()));
    reply.put("complete", result.complete());
    reply.put("undecided", result.undecided());
    reply.put("cursor", result.cursor().orElse(null));
    putFacets(result.facets(), reply);
    reply.put("work", object("candidates", result.candidates(), "verified", result.verified()));
    if (!result.warnings().isEmpty()) {
      reply.put("warnings", result.warnings());
    }
    reply.put("tookMs", millis(result.took()));
    return reply;
  }

  public static Object hit(Hit hit, Mode mode) {
    Map<String, @Nullable Object> reply =
        object("id", hit.id(), "distance", hit.distance(), "verified", hit.verified());
    hit.score().ifPresent(score -> reply.put("score", score));
    boolean matched = hit.score().isEmpty() && (hit.verified() || !hit.mapping().isEmpty());
    if (matched) {
      reply.put("mapping", hit.mapping());
      putNames(reply, "names", hit.names());
    }
    if (hit.matchCount().isPresent()) {
      reply.put("matchCount", hit.matchCount().getAsLong());
      reply.put("matchCountExact", hit.matchCountIsExact());
      reply.put("mappings", hit.mappings());
      if (!hit.mappingNames().isEmpty()) {
        reply.put("mappingNames", hit.mappingNames().stream().map(Replies::names).toList());
      }
    }
    if (matched && mode == Mode.EDIT) {
      reply.put("edits", edits(hit.edits()));
    }
    hit.relation().ifPresent(relation -> reply.putAll(relation(relation)));
    hit.smiles().ifPresent(smiles -> reply.put("smiles", smiles));
    reply.put("metadata", hit.metadata());
    return reply;
  }

  public static Object pair(ItemPair pair) {
    return object("a", pair.a(), "b", pair.b(), "distance", pair.distance());
  }

  public static Object cluster(List<String> ids) {
    return object("ids", ids);
  }

  /** An item without its graph. */
  public static Map<String, @Nullable Object> brief(Item item) {
    Map<String, @Nullable Object> reply = object("id", item.id());
    item.smiles().ifPresent(smiles -> reply.put("smiles", smiles));
    item.path().ifPresent(path -> reply.put("path", path));
    reply.put("metadata", item.metadata());
    return reply;
  }

  public static Map<String, @Nullable Object> page(ItemPage page) {
    Map<String, @Nullable Object> reply =
        object("items", page.items().stream().map(Replies::brief).toList());
    reply.put("total", page.total());
    reply.put("cursor", page.cursor().orElse(null));
    putFacets(page.facets(), reply);
    if (!page.warnings().isEmpty()) {
      reply.put("warnings", page.warnings());
    }
    return reply;
  }

  private static void putFacets(
      Map<String, List<FacetCount>> facets, Map<String, @Nullable Object> reply) {
    Map<String, Object> byName = new LinkedHashMap<>();
    facets.forEach(
        (name, counts) ->
            byName.put(
                name,
                counts.stream()
                    .map(one -> object("value", one.value(), "count", one.count()))
                    .toList()));
    if (!byName.isEmpty()) {
      reply.put("facets", byName);
    }
  }

  public static Map<String, @Nullable Object> editPath(EditPath path) {
    Map<String, @Nullable Object> reply = object("distance", path.distance());
    reply.put("lowerBound", path.lowerBound());
    reply.put("complete", path.isExact());
    reply.put("mapping", path.mapping());
    putNames(reply, "names", path.names());
    reply.put("edits", edits(path.edits()));
    return reply;
  }

  private static void putNames(
      Map<String, @Nullable Object> reply, String field, List<String> names) {
    if (!names.isEmpty()) {
      reply.put(field, names(names));
    }
  }

  private static Object names(List<String> names) {
    List<@Nullable String> values = new ArrayList<>();
    names.forEach(name -> values.add(name.isEmpty() ? null : name));
    return values;
  }

  private static List<Object> edits(List<Edit> edits) {
    List<Object> replies = new ArrayList<>();
    for (Edit edit : edits) {
      Map<String, @Nullable Object> reply = object("operation", edit.operation());
      if (!edit.queryNodes().isEmpty()) {
        reply.putAll(object("query", edit.queryNodes(), "from", edit.from()));
      }
      if (!edit.hitNodes().isEmpty()) {
        reply.putAll(object("hit", edit.hitNodes(), "to", edit.to()));
      }
      putNames(reply, "queryNames", edit.queryNames());
      putNames(reply, "hitNames", edit.hitNames());
      reply.put("cost", edit.cost());
      replies.add(reply);
    }
    return replies;
  }

  public static Map<String, @Nullable Object> relation(Relation relation) {
    List<Object> layers = new ArrayList<>();
    for (Relation.Layer layer : relation.layers()) {
      Map<String, @Nullable Object> reply = object("query", layer.queryTensor());
      reply.put("hit", layer.hitTensor());
      reply.put("shape", layer.shape());
      reply.put("similarity", layer.similarity());
      reply.put("chance", layer.chance());
      reply.put("matched", layer.matched());
      reply.put("undone", layer.undone());
      layers.add(reply);
    }
    Map<String, @Nullable Object> reply = object("verdict", relation.verdict());
    reply.put("score", relation.score());
    reply.put("explanation", relation.explanation());
    reply.put("layers", layers);
    reply.put("differences", relation.differences().stream().map(Replies::difference).toList());
    reply.put("coverage", object("query", relation.queryCoverage(), "hit", relation.hitCoverage()));
    reply.put("comparable", relation.comparable());
    if (!relation.comparable()) {
      reply.put("reason", relation.explanation());
    }
    return reply;
  }

  private static Object difference(Relation.Difference difference) {
    Map<String, @Nullable Object> reply = object("kind", difference.kind());
    difference.queryTensor().ifPresent(name -> reply.put("query", name));
    difference.hitTensor().ifPresent(name -> reply.put("hit", name));
    reply.put("similarity", difference.similarity());
    return reply;
  }

  public static Map<String, @Nullable Object> summary(IndexSummary summary) {
    Map<String, @Nullable Object> reply = object("added", summary.added());
    reply.put("replaced", summary.replaced());
    reply.put("deleted", summary.deleted());
    reply.put("unchanged", summary.unchanged());
    reply.put("rejected", summary.rejected());
    reply.put("repeats", summary.repeats());
    reply.put("renamed", summary.renamed());
    reply.put("passedOver", summary.passedOver());
    reply.put("items", summary.items());
    reply.put("errors", errors(summary.errors()));
    reply.put("warnings", summary.warnings());
    reply.put("tookMs", millis(summary.took()));
    return reply;
  }

  /** Counts the ids that a write found, and names the others. */
  public static Map<String, @Nullable Object> affected(
      String count, Collection<String> asked, List<String> found) {
    Set<String> missing = new LinkedHashSet<>(asked);
    found.forEach(missing::remove);
    return object(count, found.size(), "missing", missing);
  }

  public static List<?> errors(List<InputException> errors) {
    return errors.stream().map(e -> object("place", e.place(), "cause", e.reason())).toList();
  }

  public static Map<String, @Nullable Object> info(CollectionInfo info) {
    List<Object> encoders = new ArrayList<>();
    for (CollectionInfo.EncoderInfo encoder : info.encoders()) {
      Map<String, @Nullable Object> reply = object("name", encoder.name());
      reply.put("architecture", encoder.architecture());
      reply.put("task", encoder.task());
      reply.put("trained", encoder.trained());
      reply.put("provenance", encoder.provenance());
      encoders.add(reply);
    }
    Map<String, @Nullable Object> reply = object("kind", info.kind(), "items", info.items());
    reply.put("bytes", info.bytes());
    reply.put("format", info.format());
    reply.put("hnsw", info.hnsw());
    reply.put("tanimoto", info.tanimoto());
    reply.put("inchiKeys", info.inchiKeys());
    if (!info.reading().isEmpty()) {
      reply.put("reading", info.reading());
    }
    reply.put("encoders", encoders);
    reply.put("metadataNames", info.metadataNames());
    return reply;
  }

  private static double millis(Duration duration) {
    return Math.round(duration.toNanos() / 1e3) / 1e3;
  }
}

package io.kindred.server;

import io.javalin.http.Context;
import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds, shows and deletes items. A write is committed before it is answered. */
final class ItemRoutes {
  private final Catalog catalog;
  private final BackgroundTraining training;

  ItemRoutes(Catalog catalog, BackgroundTraining training) {
    this.catalog = catalog;
    this.training = training;
  }

  void add(Context context) throws IOException {
    KindredCollection collection = catalog.get(context.pathParam("name"));
    boolean strict = "true".equals(context.queryParam("strict"));
    IndexRequest.Builder request = IndexRequest.of().train(false).strict(strict);
    request.directed("true".equals(context.queryParam("directed")));
    Optional.ofNullable(context.queryParam("format")).ifPresent(request::format);
    Optional.ofNullable(context.queryParam("idPrefix")).ifPresent(request::idPrefix);
    List<InputException> rejected = new ArrayList<>();
    if (context.isMultipartFormData()) {
      Bodies.uploads(context).forEach(file -> request.file(file.name(), file.content()));
    } else {
      String type = String.valueOf(context.contentType()).toLowerCase(Locale.ROOT);
      JsonItems items = new JsonItems(Bodies.bytes(context), type.startsWith("application/json"));
      items.addTo(request, strict);
      rejected.addAll(items.rejected());
    }
    IndexSummary summary = collection.index(request.build());
    training.startIfDue(collection, summary.items());
    Map<String, @Nullable Object> reply = Replies.summary(summary);
    reply.put("rejected", summary.rejected() + rejected.size());
    rejected.addAll(summary.errors());
    reply.put("errors", Replies.errors(rejected.subList(0, Math.min(rejected.size(), 1000))));
    Bodies.reply(context, reply);
  }

  void get(Context context) {
    String id = context.pathParam("id");
    Item item =
        catalog
            .get(context.pathParam("name"))
            .get(id)
            .orElseThrow(() -> new NoSuchItemException(id));
    // A graph comes back in the form in which it can be posted.
    Map<String, @Nullable Object> reply = JsonText.object("id", id);
    item.graph()
        .map(graph -> Bodies.JSON.convertValue(JsonGraphs.toJson(graph), Map.class))
        .ifPresent(fields -> ((Map<?, ?>) fields).forEach((k, v) -> reply.put(k.toString(), v)));
    item.smiles().ifPresent(smiles -> reply.put("smiles", smiles));
    item.path().ifPresent(path -> reply.put("path", path));
    reply.put("metadata", item.metadata());
    Bodies.reply(context, reply);
  }

  void delete(Context context) {
    String id = context.pathParam("id");
    if (catalog.get(context.pathParam("name")).delete(List.of(id)).isEmpty()) {
      throw new NoSuchItemException(id);
    }
    Bodies.reply(context, JsonText.object("deleted", 1));
  }
}

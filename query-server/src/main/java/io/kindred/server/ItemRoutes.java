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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds, shows and deletes items. A write is committed before it is answered. */
final class ItemRoutes implements RouteGroup {
  static final int MOST_ERRORS = 1000;

  private final Catalog catalog;
  private final BackgroundTraining training;

  ItemRoutes(Catalog catalog, BackgroundTraining training) {
    this.catalog = catalog;
    this.training = training;
  }

  @Override
  public void addTo(Routes routes) {
    routes.write().post(Routes.COLLECTION + "/items", this::add);
    routes.read().get(Routes.COLLECTION + "/items/<id>", this::get);
    routes.write().delete(Routes.COLLECTION + "/items/<id>", this::delete);
  }

  private void add(Context context) throws IOException {
    KindredCollection collection = catalog.toWrite(context);
    if (context.isMultipartFormData()) {
      try (Form form = Form.read(context)) {
        form.refuseFieldsBut(WriteOptions.NAMES);
        IndexRequest.Builder request = WriteOptions.of(context, form).request(form);
        Bodies.reply(context, Replies.summary(write(context, collection, request)));
      }
      return;
    }
    WriteOptions options = WriteOptions.of(context);
    IndexRequest.Builder request = options.request();
    String type = String.valueOf(context.contentType()).toLowerCase(Locale.ROOT);
    byte[] body = Bodies.bytes(context, RequestLimits.ITEMS_BYTES);
    JsonItems items = new JsonItems(body, type.matches("application/json\\s*(;.*)?"));
    items.addTo(request, options.flag("strict"));
    IndexSummary summary = write(context, collection, request);
    Map<String, @Nullable Object> reply = Replies.summary(summary);
    reply.put("rejected", summary.rejected() + items.rejected());
    Stream<InputException> errors =
        Stream.concat(items.errors().stream(), summary.errors().stream());
    reply.put("errors", Replies.errors(errors.limit(MOST_ERRORS).toList()));
    Bodies.reply(context, reply);
  }

  private IndexSummary write(
      Context context, KindredCollection collection, IndexRequest.Builder request) {
    return training.after(
        collection, request.progress(Exchange.of(context).stopIfAbandoned()).build());
  }

  private void get(Context context) throws IOException {
    String id = context.pathParam("id");
    Item item = catalog.of(context).get(id).orElseThrow(() -> new NoSuchItemException(id));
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

  private void delete(Context context) throws IOException {
    String id = context.pathParam("id");
    if (catalog.of(context).delete(List.of(id)).isEmpty()) {
      throw new NoSuchItemException(id);
    }
    Bodies.reply(context, JsonText.object("deleted", 1));
  }
}

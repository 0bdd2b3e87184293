package io.kindred.server;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.javalin.http.Context;
import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.dump.Dump;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.InputException;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds, changes and deletes items. A write is committed before it is answered. */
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
    routes.write().taking(WriteOptions.NAMES).post(Routes.COLLECTION + "/items", this::add);
    routes.write().patch(ItemIds.ITEM, this::patch);
    routes.write().post(Routes.COLLECTION + "/update", this::update);
    routes.write().delete(ItemIds.ITEM, this::deleteOne);
    routes.write().post(Routes.COLLECTION + "/delete", this::delete);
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
    Source content = Source.of("the body", body);
    if (Dump.isDump(content)) {
      Internals.addFile(request, content);
      Bodies.reply(context, Replies.summary(write(context, collection, request)));
      return;
    }

    JsonItems items =
        new JsonItems(
            body,
            type.matches("application/json\\s*(;.*)?"),
            Internals.readingOfItems(collection, options.reading()));
    items.addTo(request, options.flag("strict"));
    IndexSummary summary = write(context, collection, request);
    Map<String, @Nullable Object> reply = Replies.summary(summary);
    reply.put("rejected", summary.rejected() + items.rejected());
    reply.put(
        "warnings", Stream.concat(items.notes().stream(), summary.warnings().stream()).toList());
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

  private void patch(Context context) throws IOException {
    KindredCollection collection = catalog.toWrite(context);
    String id = ItemIds.inPath(context);
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    Map<String, Object> changes = changesIn(body);
    if (collection.updateMetadata(Map.of(id, changes)).isEmpty()) {
      throw new NoSuchItemException(id);
    }
    Bodies.reply(
        context, Replies.brief(collection.get(id).orElseThrow(() -> new NoSuchItemException(id))));
  }

  private static Map<String, Object> changesIn(JsonObject holder) {
    Optional<JsonNode> metadata = holder.node("metadata").filter(JsonNode::isObject);
    holder.refuseOthers();
    return Bodies.JSON.convertValue(
        metadata.orElseThrow(
            () ->
                new InvalidRequestException(
                    "'metadata' must be an object with the values to set, and null for those to remove")),
        new TypeReference<Map<String, Object>>() {});
  }

  private void update(Context context) throws IOException {
    KindredCollection collection = catalog.toWrite(context);
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    Map<String, Map<String, Object>> changes = new LinkedHashMap<>();
    for (JsonNode json : body.requiredList("items", Integer.MAX_VALUE)) {
      JsonObject item = new JsonObject(json, "an item");
      String id = ItemIds.of(item.node("id").orElseGet(MissingNode::getInstance));
      if (changes.put(id, changesIn(item)) != null) {
        throw new InvalidRequestException("'items' has the id '" + id + "' twice");
      }
    }
    body.refuseOthers();
    List<String> found =
        Internals.updateMetadata(collection, changes, Exchange.of(context).stopIfAbandoned());
    Bodies.reply(context, Replies.affected("updated", changes.keySet(), found));
  }

  private void deleteOne(Context context) throws IOException {
    String id = ItemIds.inPath(context);
    if (catalog.of(context).delete(List.of(id)).isEmpty()) {
      throw new NoSuchItemException(id);
    }
    Bodies.reply(context, JsonText.object("deleted", 1));
  }

  private void delete(Context context) throws IOException {
    KindredCollection collection = catalog.toWrite(context);
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    boolean byId = body.node("ids").isPresent();
    Optional<String> filter = body.text("filter");
    body.refuseOthers();
    if (byId == filter.isPresent()) {
      throw new InvalidRequestException("give either 'ids' or 'filter'");
    } else if (byId) {
      List<String> ids = ItemIds.inBody(body, Integer.MAX_VALUE);
      Bodies.reply(context, Replies.affected("deleted", ids, collection.delete(ids)));
    } else {
      long deleted = collection.deleteMatching(filter.orElseThrow());
      Bodies.reply(context, JsonText.object("deleted", deleted, "missing", List.of()));
    }
  }
}

package io.kindred.server;

import io.javalin.http.Context;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.ListRequest;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Shows items without a search: by id, page by page, or all as a dump. */
final class BrowseRoutes implements RouteGroup {
  private static final List<String> LISTING =
      List.of("filter", "cursor", "limit", "fields", "facets");

  private final Catalog catalog;
  private final Problems problems;

  BrowseRoutes(Catalog catalog, Problems problems) {
    this.catalog = catalog;
    this.problems = problems;
  }

  @Override
  public void addTo(Routes routes) {
    routes.read().taking(LISTING).get(Routes.COLLECTION + "/items", this::list);
    routes.read().get(ItemIds.ITEM, this::get);
    routes.read().post(Routes.COLLECTION + "/fetch", this::fetch);
    routes.read().get(Routes.COLLECTION + "/dump", this::dump);
    routes.read().taking(List.of("encoder")).get(Routes.COLLECTION + "/vectors", this::vectors);
  }

  private void list(Context context) throws IOException {
    Function<String, Optional<String>> given =
        name -> Optional.ofNullable(context.queryParam(name));
    ListRequest.Builder request = ListRequest.of();
    given.apply("filter").ifPresent(request::filter);
    given.apply("cursor").filter(cursor -> !cursor.isEmpty()).ifPresent(request::cursor);
    given
        .apply("limit")
        .filter(limit -> !limit.isEmpty())
        .map(BrowseRoutes::limit)
        .ifPresent(request::limit);
    given.apply("fields").map(BrowseRoutes::names).ifPresent(request::fields);
    given.apply("facets").map(BrowseRoutes::names).ifPresent(request::facets);
    Bodies.reply(context, Replies.page(catalog.of(context).list(request.build())));
  }

  private static int limit(String text) {
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) > RequestLimits.ITEMS) {
      throw new InvalidRequestException(
          "'limit' is a number up to %,d; follow the cursor for more, or use dump"
              .formatted(RequestLimits.ITEMS));
    }
    return Integer.parseInt(text);
  }

  private static List<String> names(String list) {
    return Arrays.stream(list.split(",", -1)).filter(name -> !name.isBlank()).toList();
  }

  private void get(Context context) throws IOException {
    String id = ItemIds.inPath(context);
    Bodies.reply(
        context,
        whole(
            catalog.of(context).get(id).orElseThrow(() -> new NoSuchItemException(id)),
            catalog.of(context)));
  }

  private void fetch(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    List<String> ids = ItemIds.inBody(body, RequestLimits.ITEMS);
    body.refuseOthers();
    List<Object> items = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (String id : new LinkedHashSet<>(ids)) {
      collection
          .get(id)
          .ifPresentOrElse(item -> items.add(whole(item, collection)), () -> missing.add(id));
    }
    Bodies.reply(context, JsonText.object("items", items, "missing", missing));
  }

  /** A graph comes back in the form in which it can be posted. */
  private static Object whole(Item item, KindredCollection collection) {
    Map<String, @Nullable Object> reply = JsonText.object("id", item.id());
    item.graph()
        .map(
            graph ->
                Bodies.JSON.convertValue(
                    JsonGraphs.toJson(graph, Internals.reading(collection)), Map.class))
        .ifPresent(fields -> ((Map<?, ?>) fields).forEach((k, v) -> reply.put(k.toString(), v)));
    reply.putAll(Replies.brief(item));
    return reply;
  }

  private void dump(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    Streamed.send(context, "application/x-ndjson", "dump.jsonl", problems, collection::dump);
  }

  private void vectors(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    String encoder = context.queryParam("encoder");
    Streamed.send(
        context,
        "application/zip",
        "vectors.npz",
        problems,
        out -> collection.writeVectors(encoder, out));
  }
}

package io.kindred.server;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.Names;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.server.job.Jobs;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lists, makes, describes and drops collections. */
final class CollectionRoutes implements RouteGroup {
  private final Catalog catalog;
  private final Jobs jobs;

  CollectionRoutes(Catalog catalog, Jobs jobs) {
    this.catalog = catalog;
    this.jobs = jobs;
  }

  @Override
  public void addTo(Routes routes) {
    routes.read().get("/v1/collections", this::list);
    routes.read().get(Routes.COLLECTION, this::get);
    routes.write().put(Routes.COLLECTION, this::create);
    routes.write().delete(Routes.COLLECTION, this::drop);
  }

  private void list(Context context) throws IOException {
    List<Object> collections = new ArrayList<>();
    for (String name : catalog.names()) {
      try {
        collections.add(describe(name));
      } catch (KindredException damaged) {
        collections.add(JsonText.object("name", name, "error", damaged.getMessage()));
      }
    }
    Bodies.reply(context, JsonText.object("collections", collections));
  }

  private void get(Context context) throws IOException {
    Bodies.reply(context, describe(Catalog.nameIn(context)));
  }

  private Object describe(String name) {
    Map<String, @Nullable Object> reply = JsonText.object("name", name);
    reply.putAll(Replies.info(catalog.get(name).info()));
    return reply;
  }

  private void create(Context context) throws IOException {
    JsonObject body = new JsonObject(Bodies.json(context), "a collection");
    Kind kind = Names.parse(Kind.class, "kind", body.text("kind").orElse(Kind.GRAPHS.toString()));
    body.refuseOthers();
    String name = Catalog.nameIn(context);
    context.status(catalog.create(name, kind) ? HttpStatus.CREATED : HttpStatus.OK);
    Bodies.reply(context, describe(name));
  }

  private void drop(Context context) throws IOException {
    String name = Catalog.nameIn(context);
    // Clients and proxies turn .../items/.. into this path with a slash at its end.
    if (!context.req().getRequestURI().matches("/v1/collections/[^/;]+")) {
      throw new InvalidRequestException(
          ("this path may be a slip, so nothing was deleted. To drop the collection, end the path"
                  + " with its name; to delete the item '..', POST {\"ids\":[\"..\"]} to"
                  + " /v1/collections/%s/delete")
              .formatted(name));
    }
    catalog.drop(name, () -> jobs.cancelAll(name));
    Bodies.reply(context, JsonText.object("deleted", 1));
  }
}

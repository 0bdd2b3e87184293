package io.kindred.server;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.json.JsonText;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.io.InputStream;

/** Says that the server is alive, whether it is fit for requests, and what it offers. */
final class StatusRoutes implements RouteGroup {
  private final Catalog catalog;
  private final Problems problems;

  StatusRoutes(Catalog catalog, Problems problems) {
    this.catalog = catalog;
    this.problems = problems;
  }

  @Override
  public void addTo(Routes routes) {
    routes.open().get("/health", context -> Bodies.reply(context, JsonText.object("status", "ok")));
    routes.open().get("/ready", this::ready);
    routes.open().get("/openapi.json", StatusRoutes::describe);
  }

  /** It needs no key, so a refusal names no path. */
  private void ready(Context context) throws IOException {
    if (problems.ranOutOfMemoryLately()) {
      throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, "the server has just run out of memory");
    }
    try {
      catalog.requireReadable();
    } catch (KindredException e) {
      throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, "the server cannot read what it serves");
    }
    Bodies.reply(context, JsonText.object("status", "ready"));
  }

  private static void describe(Context context) {
    InputStream description =
        requireNonNull(StatusRoutes.class.getResourceAsStream("openapi.json"));
    context.contentType("application/json").result(description);
  }
}

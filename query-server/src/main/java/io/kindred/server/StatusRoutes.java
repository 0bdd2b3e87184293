package io.kindred.server;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import io.kindred.index.json.JsonText;
import java.io.InputStream;

/** Says that the server is alive, and what it offers. */
final class StatusRoutes implements RouteGroup {
  @Override
  public void addTo(Routes routes) {
    routes.open().get("/health", context -> Bodies.reply(context, JsonText.object("status", "ok")));
    routes.open().get("/openapi.json", StatusRoutes::describe);
  }

  private static void describe(Context context) {
    InputStream description =
        requireNonNull(StatusRoutes.class.getResourceAsStream("openapi.json"));
    context.contentType("application/json").result(description);
  }
}

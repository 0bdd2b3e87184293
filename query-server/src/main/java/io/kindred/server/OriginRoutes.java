package io.kindred.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.Origin;
import io.kindred.index.Query;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.OriginReplies;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

/** Answers where a model came from. */
final class OriginRoutes implements RouteGroup {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private static final String NO_QUERY =
      "name a stored model, as in {\"query\":{\"id\":\"model.pt\"}}, or upload a checkpoint as the form's file";

  private final Catalog catalog;
  private final Admission admission;

  OriginRoutes(Catalog catalog, Admission admission) {
    this.catalog = catalog;
    this.admission = admission;
  }

  @Override
  public void addTo(Routes routes) {
    routes.read().post(Routes.COLLECTION + "/origin", this::origin);
  }

  private void origin(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    if (!context.isMultipartFormData()) {
      JsonObject body = new JsonObject(Bodies.json(context), "the body");
      JsonNode query = body.node("query").orElseThrow(() -> new InvalidRequestException(NO_QUERY));
      answer(context, collection, SearchBodies.query(query), body);
      return;
    }
    try (Form form = Form.read(context)) {
      Query query = SearchBodies.query(form);
      form.refuseFieldsBut(List.of(SearchBodies.OPTIONS_PART));
      byte[] options =
          form.field(SearchBodies.OPTIONS_PART).orElse("{}").getBytes(StandardCharsets.UTF_8);
      answer(
          context,
          collection,
          query,
          new JsonObject(Bodies.json(options, SearchBodies.OPTIONS_PART), "the request"));
    }
  }

  private void answer(
      Context context, KindredCollection collection, Query query, JsonObject options)
      throws IOException {
    Duration timeout =
        options.number("timeoutMs").map(ms -> Duration.ofNanos((long) (ms * 1e6))).orElse(TIMEOUT);
    options.refuseOthers();
    Origin origin;
    admission.takeTurn(Deadline.after(timeout).or(Exchange.of(context)::isAbandoned));
    try {
      origin = collection.origin(query, timeout);
    } finally {
      admission.endTurn();
    }
    Bodies.reply(context, OriginReplies.origin(origin));
  }
}

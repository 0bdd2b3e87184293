package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.PairsRequest;
import io.kindred.index.PairsSummary;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;

/** Streams the pairs of a collection, or their clusters, as JSON Lines. */
final class PairRoutes implements RouteGroup {
  private static final Duration WAIT_FOR_A_WORKER = Duration.ofSeconds(10);

  private final Catalog catalog;
  private final Admission admission;
  private final Problems problems;

  PairRoutes(Catalog catalog, Admission admission, Problems problems) {
    this.catalog = catalog;
    this.admission = admission;
    this.problems = problems;
  }

  @Override
  public void addTo(Routes routes) {
    routes.read().post(Routes.COLLECTION + "/pairs", this::pairs);
  }

  private void pairs(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    JsonObject body = new JsonObject(Bodies.json(context), "a search for pairs");
    Mode mode =
        body.text("mode")
            .map(name -> Names.parse(Mode.class, "mode", name))
            .orElseGet(() -> collection.kind() == Kind.MODELS ? Mode.LINEAGE : Mode.SAME);
    PairsRequest.Builder request = PairsRequest.of(mode).ignore(SearchBodies.ignored(body));
    body.number("maxDistance").ifPresent(request::maxDistance);
    body.text("filter").ifPresent(request::filter);
    body.text("encoder").ifPresent(request::encoder);
    SearchBodies.timeout(body).ifPresent(request::timeout);
    boolean clusters = body.flag("clusters");
    body.refuseOthers();
    // It may run for minutes, and leaves half of the processors to searches.
    request.threads(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
    request.progress(Exchange.of(context).stopIfAbandoned());
    admission.takeTurn(Deadline.after(WAIT_FOR_A_WORKER));
    try {
      Streamed.send(
          context,
          "application/x-ndjson",
          "pairs.jsonl",
          problems,
          out -> write(collection, request.build(), clusters, out));
    } finally {
      admission.endTurn();
    }
  }

  /** As in a download, a last line says what may be missing. */
  private static void write(
      KindredCollection collection, PairsRequest request, boolean clusters, OutputStream out) {
    PairsSummary summary =
        collection.pairs(request, clusters ? pair -> {} : pair -> line(Replies.pair(pair), out));
    if (clusters) {
      summary.clusters().forEach(ids -> line(Replies.cluster(ids), out));
    }
    if (!summary.undecided().isEmpty() || !summary.warnings().isEmpty()) {
      line(
          JsonText.object(
              "complete", summary.undecided().isEmpty(),
              "undecided", summary.undecided(),
              "warnings", summary.warnings()),
          out);
    }
  }

  private static void line(Object json, OutputStream out) {
    try {
      out.write((JsonText.of(json) + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import io.kindred.index.Names;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers one search or many with a page of hits each, or one with a download of all. */
final class SearchRoutes implements RouteGroup {
  private static final Duration SEARCH_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration DOWNLOAD_TIMEOUT = Duration.ofSeconds(60);

  private interface Answer {
    void give(KindredCollection collection, SearchBodies.Parsed search) throws IOException;
  }

  private final Catalog catalog;
  private final Admission admission;
  private final Metrics metrics;
  private final Problems problems;

  SearchRoutes(Catalog catalog, Admission admission, Metrics metrics, Problems problems) {
    this.catalog = catalog;
    this.admission = admission;
    this.metrics = metrics;
    this.problems = problems;
  }

  @Override
  public void addTo(Routes routes) {
    routes.read().post(Routes.COLLECTION + "/search", this::search);
    routes.read().post(Routes.COLLECTION + "/searches", this::searchMany);
    routes.read().taking(List.of("format")).post(Routes.COLLECTION + "/export", this::export);
  }

  private void read(Context context, Answer answer) throws IOException {
    KindredCollection collection = catalog.of(context);
    if (!context.isMultipartFormData()) {
      answer.give(collection, SearchBodies.of(Bodies.json(context)));
      return;
    }
    try (Form form = Form.read(context)) {
      answer.give(collection, SearchBodies.of(form));
    }
  }

  private void search(Context context) throws IOException {
    read(context, (collection, search) -> Bodies.reply(context, page(context, collection, search)));
  }

  /**
   * Each search takes its own turn at a worker, and its reply leaves once it is found, so a long
   * batch holds neither. One that fails gives a problem in its place, and the others go on.
   */
  private void searchMany(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    List<JsonNode> searches = body.requiredList("searches", RequestLimits.SEARCHES);
    body.refuseOthers();
    collection.kind(); // A collection that cannot be read fails the request, not each search.
    context.contentType("application/json");
    OutputStream out = context.res().getOutputStream();
    out.write("{\"results\":[".getBytes(UTF_8));
    for (int i = 0; i < searches.size(); i++) {
      Object reply;
      try {
        if (Exchange.of(context).isAbandoned()) {
          throw Admission.shuttingDown();
        }
        reply = page(context, collection, SearchBodies.of(searches.get(i)));
      } catch (RuntimeException | OutOfMemoryError e) {
        reply = JsonText.object("error", problems.describe(e));
      }
      out.write(((i == 0 ? "" : ",") + JsonText.of(reply)).getBytes(UTF_8));
    }
    out.write("]}".getBytes(UTF_8));
  }

  private Object page(Context context, KindredCollection collection, SearchBodies.Parsed search) {
    SearchRequest.Builder request = search.request();
    search.cursor().ifPresent(request::cursor);
    Internals.limitAll(request, RequestLimits.HITS);
    // The time spent waiting for a worker counts.
    Duration timeout = search.timeout().orElse(SEARCH_TIMEOUT);
    Deadline deadline = Deadline.after(timeout).or(Exchange.of(context)::isAbandoned);
    request.timeout(timeout).cancelWhen(deadline::hasPassed);
    SearchResult result;
    admission.takeTurn(deadline);
    try {
      result = collection.search(sharing(request));
    } finally {
      admission.endTurn();
    }
    metrics.searched(result);
    Map<String, @Nullable Object> reply = Replies.search(result);
    if (result.hits().size() == RequestLimits.HITS && result.cursor().isPresent()) {
      String warning =
          "a reply holds %,d hits; follow the cursor, or use export".formatted(RequestLimits.HITS);
      reply.put("warnings", Stream.concat(result.warnings().stream(), Stream.of(warning)).toList());
    }
    return reply;
  }

  /** A search takes further threads only while it has the machine to itself. */
  private SearchRequest sharing(SearchRequest.Builder request) {
    return (admission.searching() > 1 ? request.threads(1) : request).build();
  }

  private void export(Context context) throws IOException {
    String asked = Objects.requireNonNullElse(context.queryParam("format"), "jsonl");
    Download.Format format = Names.parse(Download.Format.class, "format", asked);
    read(context, (collection, search) -> export(context, collection, search, format));
  }

  private void export(
      Context context,
      KindredCollection collection,
      SearchBodies.Parsed search,
      Download.Format format)
      throws IOException {
    Duration timeout = search.timeout().orElse(DOWNLOAD_TIMEOUT);
    Exchange exchange = Exchange.of(context);
    SearchRequest.Builder request =
        search.request().timeout(timeout).cancelWhen(exchange::isAbandoned);
    if (!search.limited()) {
      request.all();
    }
    Download download = new Download(context, collection, format, search.fields());
    try (Turn turn = new Turn(() -> Deadline.after(timeout).or(exchange::isAbandoned))) {
      turn.take();
      collection.searchAll(
          sharing(request),
          page -> {
            // A slow reader must not keep a worker.
            turn.close();
            metrics.searched(page);
            download.write(page);
            if (page.complete() && page.cursor().isPresent()) {
              turn.take();
            }
          });
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    } catch (RuntimeException | Error e) {
      if (!download.hasBegun()) {
        throw e;
      }
      download.markIncomplete(problems.explain(e));
    }
    download.finish();
  }

  /** A worker that a download takes and gives back for each page. */
  private final class Turn implements AutoCloseable {
    private final Supplier<Deadline> patience;
    private boolean held;

    Turn(Supplier<Deadline> patience) {
      this.patience = patience;
    }

    void take() {
      admission.takeTurn(patience.get());
      held = true;
    }

    @Override
    public void close() {
      if (held) {
        held = false;
        admission.endTurn();
      }
    }
  }
}

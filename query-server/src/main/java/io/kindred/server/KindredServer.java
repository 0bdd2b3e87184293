package io.kindred.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.config.SizeUnit;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinBindException;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.Names;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.lucene.store.LockObtainFailedException;
import org.jspecify.annotations.Nullable;

/** Serves a collection, or a folder of collections, on the loopback address. */
public final class KindredServer implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String COLLECTIONS = "/v1/collections";
  private static final String COLLECTION = COLLECTIONS + "/{name}";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

  private final Catalog catalog;
  private final Consumer<String> log;
  private final BackgroundTraining training;
  private final Javalin javalin;

  private KindredServer(Path folder, Consumer<String> log) {
    this.log = log;
    catalog = new Catalog(folder);
    training = new BackgroundTraining(log);
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.http.prefer405over404 = true;
              config.jetty.multipartConfig.maxTotalRequestSize(Bodies.MOST_BYTES, SizeUnit.BYTES);
              route(config.routes);
            });
  }

  /**
   * Starts listening.
   *
   * @param port 0 for any free one
   * @param log hears of failures that are no client's fault
   */
  public static KindredServer start(Path folder, int port, Consumer<String> log) {
    KindredServer server = new KindredServer(folder, log);
    try {
      server.javalin.start(HOST, port);
    } catch (JavalinBindException e) {
      server.close();
      throw new KindredException("port " + port + " is taken; choose another with --port", e);
    }
    return server;
  }

  public String url() {
    return "http://" + HOST + ":" + javalin.port();
  }

  public List<String> collections() {
    return catalog.names();
  }

  private void route(RoutesConfig routes) {
    ItemRoutes items = new ItemRoutes(catalog, training);
    routes.before(KindredServer::refuseOtherSites);
    routes.get("/", this::list);
    routes.get("/health", context -> Bodies.reply(context, JsonText.object("status", "ok")));
    routes.get(COLLECTIONS, this::list);
    routes.put(COLLECTION, this::create);
    routes.get(COLLECTION, context -> Bodies.reply(context, describe(context.pathParam("name"))));
    routes.delete(COLLECTION, this::drop);
    routes.post(COLLECTION + "/items", items::add);
    routes.get(COLLECTION + "/items/<id>", items::get);
    routes.delete(COLLECTION + "/items/<id>", items::delete);
    routes.post(COLLECTION + "/search", new SearchRoute(catalog)::search);
    routes.exception(HttpResponseException.class, this::fail);
    routes.exception(Exception.class, this::fail);
  }

  /** A web page could otherwise reach this server through its visitor's browser. */
  private static void refuseOtherSites(Context context) {
    String host = String.valueOf(context.host());
    String origin = context.header("Origin");
    if (!LOOPBACK.matcher(host).matches() || (origin != null && !origin.equals("http://" + host))) {
      throw new Problem(
          HttpStatus.FORBIDDEN,
          "this server answers only to localhost, and not to other sites' pages");
    }
  }

  private void list(Context context) {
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

  private Object describe(String name) {
    Map<String, @Nullable Object> reply = JsonText.object("name", name);
    reply.putAll(Replies.info(catalog.get(name).info()));
    return reply;
  }

  private void create(Context context) throws IOException {
    JsonNode json = Bodies.json(Bodies.bytes(context), "the body");
    JsonObject body =
        new JsonObject(
            json.isMissingNode() ? Bodies.JSON.createObjectNode() : json, "a collection");
    Kind kind = Names.parse(Kind.class, "kind", body.text("kind").orElse(Kind.GRAPHS.toString()));
    body.refuseOthers();
    String name = context.pathParam("name");
    context.status(catalog.create(name, kind) ? HttpStatus.CREATED : HttpStatus.OK);
    Bodies.reply(context, describe(name));
  }

  private void drop(Context context) {
    catalog.drop(context.pathParam("name"));
    Bodies.reply(context, JsonText.object("deleted", 1));
  }

  /** Answers with an RFC 9457 problem document. */
  private void fail(Exception e, Context context) {
    HttpStatus status = statusOf(e);
    String detail = e.getMessage();
    if (status == HttpStatus.INTERNAL_SERVER_ERROR) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      log.accept("a request failed: " + trace);
      detail = e instanceof KindredException ? detail : "an internal error; see the server's log";
    }
    Map<String, @Nullable Object> problem = JsonText.object("type", "about:blank");
    problem.put("title", status.getMessage());
    problem.put("status", status.getCode());
    problem.put("detail", detail);
    Bodies.reply(context.status(status), problem);
    context.contentType("application/problem+json");
  }

  private static HttpStatus statusOf(Exception e) {
    if (e instanceof Problem problem) {
      return problem.status;
    } else if (e instanceof HttpResponseException routing) {
      return HttpStatus.forStatus(routing.getStatus());
    } else if (e instanceof NoSuchItemException) {
      return HttpStatus.NOT_FOUND;
    } else if (e instanceof InvalidRequestException || e instanceof InputException) {
      return HttpStatus.BAD_REQUEST;
    } else if (e.getCause() instanceof LockObtainFailedException) {
      return HttpStatus.CONFLICT;
    }
    return HttpStatus.INTERNAL_SERVER_ERROR;
  }

  @Override
  public void close() {
    training.close();
    javalin.stop();
    catalog.close();
  }
}

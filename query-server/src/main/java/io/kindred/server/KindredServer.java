package io.kindred.server;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import io.kindred.server.job.Jobs;
import io.kindred.server.page.PageRoutes;
import io.kindred.storage.KindredException;
import io.kindred.storage.TemporaryFolders;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Serves a collection, or a folder of collections. */
public final class KindredServer implements AutoCloseable {
  /** How long requests under way may go on once the server is told to stop. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  /** Beyond the queues: for refusals, unqueued routes, and Jetty itself. */
  private static final int SPARE_THREADS = 64;

  private final ServerOptions options;
  private final Catalog catalog;
  private final ServerLog log;
  private final Problems problems;
  private final Admission admission;
  private final Jobs jobs;
  private final Metrics metrics;
  private final BackgroundTraining training;
  private final Routes routes = new Routes();
  private final Javalin javalin;

  private KindredServer(Catalog catalog, ServerOptions options) {
    this.options = options;
    this.catalog = catalog;
    log = new ServerLog(options);
    problems = new Problems(log);
    admission = new Admission(options);
    jobs = new Jobs(problems::explain);
    metrics = new Metrics(catalog, admission, jobs, log);
    training = new BackgroundTraining(log::problem);
    List<RouteGroup> groups = new ArrayList<>();
    groups.add(new StatusRoutes(catalog, problems));
    groups.add(metrics);
    groups.add(new CollectionRoutes(catalog, jobs));
    groups.add(new ItemRoutes(catalog, training));
    groups.add(new BrowseRoutes(catalog, problems));
    groups.add(new SearchRoutes(catalog, admission, metrics, problems));
    groups.add(new PairRoutes(catalog, admission, problems));
    groups.add(new OriginRoutes(catalog, admission));
    groups.add(new JobRoutes(catalog, jobs, training));
    groups.add(new PageRoutes(catalog));
    groups.forEach(group -> group.addTo(routes));
    javalin = Javalin.create(this::configure);
  }

  /**
   * Starts listening on the loopback address.
   *
   * @param port 0 for any free one
   * @param log hears of failures that are no client's fault
   */
  public static KindredServer start(Path folder, int port, Consumer<String> log) {
    return start(folder, ServerOptions.local(port, log));
  }

  /** Starts listening. */
  public static KindredServer start(Path folder, ServerOptions options) {
    return start(new Catalog(folder), options);
  }

  /** Starts listening, for a collection in an OpenSearch cluster. */
  public static KindredServer start(URI collection, ServerOptions options) {
    return start(new Catalog(collection), options);
  }

  private static KindredServer start(Catalog catalog, ServerOptions options) {
    TemporaryFolders.deleteAbandoned();
    KindredServer server = new KindredServer(catalog, options);
    try {
      server.javalin.start();
    } catch (JavalinException e) {
      server.close();
      throw new KindredException(
          "port %d is taken, or %s is no address of this machine; choose another with --port or --host"
              .formatted(options.port(), options.host()),
          e);
    }
    return server;
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.http.prefer405over404 = true;
    config.jetty.threadPool = new QueuedThreadPool(2 * options.queue() + SPARE_THREADS);
    config.jetty.modifyServer(server -> server.setErrorHandler(Problems::answerForJetty));
    config.jetty.modifyServletContextHandler(
        handler -> {
          handler.setMaxFormKeys(RequestLimits.FORM_PARTS);
          handler.setMaxFormContentSize(RequestLimits.JSON_BYTES);
        });
    config.jetty.addConnector(
        (server, http) -> {
          ServerConnector connector = options.transport().connector(server, http);
          connector.setHost(options.host());
          connector.setPort(options.port());
          return connector;
        });
    config.routes.before(options.transport()::share);
    config.requestLogger.http(
        (context, millis) -> {
          metrics.request(context, millis);
          log.request(context, millis);
        });
    Guard guard = new Guard(options.keys(), options.transport());
    for (Routes.Route route : routes.declared()) {
      config.routes.addHttpHandler(
          route.method(), route.path(), context -> handle(route, guard, context));
    }
    config.routes.exception(HttpResponseException.class, problems::answer);
    config.routes.exception(Exception.class, problems::answer);
  }

  private void handle(Routes.Route route, Guard guard, Context context) throws Exception {
    Exchange exchange = new Exchange(context, route, admission);
    context.header("X-Content-Type-Options", "nosniff");
    guard.check(context, route.access());
    try {
      exchange.handle();
    } catch (Error e) { // Javalin would answer without a problem document.
      problems.answer(e, context);
    }
  }

  public String url() {
    String host = options.host();
    return options.transport().scheme()
        + "://"
        + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host)
        + ":"
        + javalin.port();
  }

  public List<String> collections() {
    return catalog.names();
  }

  List<Routes.Route> routes() {
    return routes.declared();
  }

  /** Refuses new requests, lets those under way finish, cancels the jobs, and stops. */
  @Override
  public void close() {
    training.close();
    admission.drain(GRACE);
    jobs.close();
    javalin.stop();
    catalog.close();
    log.close();
  }
}

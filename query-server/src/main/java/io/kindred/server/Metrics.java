package io.kindred.server;

import io.javalin.http.Context;
import io.kindred.index.SearchResult;
import io.kindred.server.job.Jobs;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the server counts, for Prometheus. No label takes a value that a client chooses. */
final class Metrics implements RouteGroup {
  private static final Duration[] BUCKETS =
      IntStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

  private record Series(String method, String route, int status) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<Series, Timer> requests = new ConcurrentHashMap<>();
  private final Counter incomplete =
      Counter.builder("kindred.searches.incomplete")
          .description("Searches that a deadline or a disconnect cut short")
          .register(registry);

  Metrics(Catalog catalog, Admission admission, Jobs jobs, ServerLog log) {
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new FileDescriptorMetrics().bindTo(registry);
    gauge(
        "kindred.reads.active", "Reads running or waiting", () -> admission.underWay(Access.READ));
    gauge(
        "kindred.writes.active",
        "Writes running or waiting",
        () -> admission.underWay(Access.WRITE));
    gauge("kindred.searches.active", "Searches running", admission::searching);
    gauge("kindred.jobs.active", "Jobs queued or running", jobs::unfinished);
    gauge("kindred.segments.merging", "Segments being merged", catalog::merges);
    gauge("kindred.collections.loaded", "Collections in memory", catalog::loaded);
    FunctionCounter.builder("kindred.log.dropped", log, ServerLog::dropped)
        .description("Lines that the log's reader was too slow for")
        .register(registry);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  @Override
  public void addTo(Routes routes) {
    routes.read().unqueued().get("/metrics", this::scrape);
  }

  private void scrape(Context context) {
    context.contentType("text/plain; version=0.0.4; charset=utf-8").result(registry.scrape());
  }

  void request(Context context, float millis) {
    String method = context.req().getMethod();
    Series series =
        new Series(
            METHODS.contains(method) ? method : "other",
            Exchange.routeOf(context),
            context.statusCode());
    requests
        .computeIfAbsent(series, this::timer)
        .record((long) (millis * 1e6), TimeUnit.NANOSECONDS);
  }

  private Timer timer(Series series) {
    return Timer.builder("http.server.requests")
        .description("Requests, from their headers to their reply")
        .tags(
            "method", series.method, "uri", series.route, "status", Integer.toString(series.status))
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  void searched(SearchResult result) {
    if (!result.complete()) {
      incomplete.increment();
    }
  }
}

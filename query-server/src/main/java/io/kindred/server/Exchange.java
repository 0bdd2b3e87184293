package io.kindred.server;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;

/** One request in progress: the memory that it holds, and whether anybody still waits for it. */
final class Exchange {
  private static final String ATTRIBUTE = Exchange.class.getName();
  private static final long PROBE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Context context;
  private final Routes.Route route;
  private final Admission admission;
  private final AtomicLong nextProbe = new AtomicLong(System.nanoTime() + PROBE_NANOS);
  private volatile boolean clientGone;
  private long reserved;

  Exchange(Context context, Routes.Route route, Admission admission) {
    this.context = context;
    this.route = route;
    this.admission = admission;
    context.attribute(ATTRIBUTE, this);
  }

  static Exchange of(Context context) {
    return requireNonNull(context.attribute(ATTRIBUTE));
  }

  /** The route's path as declared; one word for all requests that found no route. */
  static String routeOf(Context context) {
    Exchange exchange = context.attribute(ATTRIBUTE);
    return exchange == null ? "other" : exchange.route.path();
  }

  /** Runs the route's handler within its queue. */
  void handle() throws Exception {
    // Links and probes add parameters of their own, to routes that show no data.
    if (route.path().startsWith("/v1/")) {
      refuseUnknownParameters();
    }
    admission.enter(route);
    try {
      route.handler().handle(context);
    } finally {
      admission.release(reserved);
      admission.leave(route);
    }
  }

  /** A misspelt option must not pass as absent. */
  private void refuseUnknownParameters() {
    List<String> known = route.parameters();
    context
        .queryParamMap()
        .forEach(
            (name, values) -> {
              if (!known.contains(name) && !name.isEmpty()) {
                throw new InvalidRequestException(
                    "this route has no query parameter '%s'; it takes %s"
                        .formatted(name, known.isEmpty() ? "none" : String.join(", ", known)));
              } else if (values.size() > 1) {
                throw new InvalidRequestException("the query string has '" + name + "' twice");
              }
            });
  }

  void reserve(long bytes) {
    admission.reserve(bytes);
    reserved += bytes;
  }

  /** Whether the work should stop. Cheap and thread-safe; ask only once the body is read. */
  boolean isAbandoned() {
    long due = nextProbe.get();
    long now = System.nanoTime();
    if (now - due >= 0 && nextProbe.compareAndSet(due, now + PROBE_NANOS) && hasHungUp()) {
      clientGone = true;
    }
    return clientGone || admission.isStopping();
  }

  /** Stops a write, which then changes nothing, once nobody waits for it. */
  Progress stopIfAbandoned() {
    return (stage, done, total) -> {
      if (isAbandoned()) {
        throw clientGone
            ? new Problem(
                HttpStatus.CLIENT_CLOSED_REQUEST, "the client left, so nothing was written")
            : Admission.shuttingDown();
      }
    };
  }

  /**
   * Jetty does not watch a connection while its request is handled. A socket that is readable with
   * nothing to read is at its end, and asking so takes no byte of a pipelined request.
   */
  private boolean hasHungUp() {
    EndPoint endPoint =
        ServletContextRequest.getServletContextRequest(context.req())
            .getConnectionMetaData()
            .getConnection()
            .getEndPoint();
    while (endPoint instanceof EndPoint.Wrapper encrypted) {
      endPoint = encrypted.unwrap();
    }
    SocketChannel channel = (SocketChannel) endPoint.getTransport();
    try (Selector selector = Selector.open()) {
      channel.register(selector, SelectionKey.OP_READ);
      return selector.selectNow() > 0 && channel.socket().getInputStream().available() == 0;
    } catch (IOException e) {
      // Being short of file handles is no reason to give up on a client.
      return !channel.isOpen() || endPoint.isInputShutdown();
    }
  }
}

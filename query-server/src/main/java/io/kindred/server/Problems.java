package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.CollectionException;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Turns failures into RFC 9457 problem documents, and logs those that are the server's own. */
final class Problems {
  private static final String TYPE = "application/problem+json";

  /** A detail may quote its request, which can be of any length. */
  private static final int LONGEST_DETAIL = 2000;

  private static final Duration RECOVERY = Duration.ofSeconds(30);

  private final ServerLog log;
  private volatile Deadline recovered = Deadline.after(Duration.ZERO);

  Problems(ServerLog log) {
    this.log = log;
  }

  void answer(Throwable failure, Context context) {
    HttpStatus status = statusOf(failure);
    String detail = explain(failure);
    if (context.res().isCommitted()) {
      return;
    }
    switch (status) {
      case TOO_MANY_REQUESTS, SERVICE_UNAVAILABLE -> context.header("Retry-After", "1");
      case UNAUTHORIZED -> context.header("WWW-Authenticate", "Bearer");
      default -> {}
    }
    context.status(status).contentType(TYPE).result(document(status, detail));
  }

  /** What to tell the client. A failure that is not the client's goes to the log as well. */
  String explain(Throwable failure) {
    HttpStatus status = statusOf(failure);
    if (failure instanceof OutOfMemoryError) {
      recovered = Deadline.after(RECOVERY);
      log.problem("out of memory; give the server more, as in KINDRED_OPTS=-Xmx4g");
      return "the server ran out of memory; ask for less, or try again";
    } else if (status.getCode() >= 500 && failure instanceof CollectionException) {
      log.problem(String.valueOf(failure.getMessage()));
    } else if (status == HttpStatus.INTERNAL_SERVER_ERROR) {
      log.defect(failure);
      return "an internal error; see the server's log";
    }
    return String.valueOf(failure.getMessage());
  }

  boolean ranOutOfMemoryLately() {
    return !recovered.hasPassed();
  }

  private static HttpStatus statusOf(Throwable e) {
    if (e instanceof Problem problem) {
      return problem.status;
    } else if (e instanceof HttpResponseException routing) {
      return HttpStatus.forStatus(routing.getStatus());
    } else if (CollectionException.isDiskFull(e)) {
      return HttpStatus.INSUFFICIENT_STORAGE;
    } else if (e instanceof CollectionException failed) {
      return switch (failed.reason()) {
        case BUSY -> HttpStatus.CONFLICT;
        case CLOSED -> HttpStatus.NOT_FOUND;
        case DISK_FULL -> HttpStatus.INSUFFICIENT_STORAGE;
        case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
        case UNUSABLE -> HttpStatus.INTERNAL_SERVER_ERROR;
      };
    } else if (e instanceof NoSuchItemException) {
      return HttpStatus.NOT_FOUND;
    } else if (e instanceof KindredException) {
      return HttpStatus.BAD_REQUEST;
    } else if (e instanceof EofException) {
      return HttpStatus.CLIENT_CLOSED_REQUEST;
    } else if (e instanceof IOException && e.getCause() instanceof TimeoutException) {
      return HttpStatus.REQUEST_TIMEOUT;
    }
    return e instanceof OutOfMemoryError
        ? HttpStatus.SERVICE_UNAVAILABLE
        : HttpStatus.INTERNAL_SERVER_ERROR;
  }

  /** Answers what Jetty refuses before there is a route, such as a malformed path. */
  static boolean answerForJetty(Request request, Response response, Callback callback) {
    HttpStatus status = HttpStatus.forStatus(response.getStatus());
    Object reason = request.getAttribute(ErrorHandler.ERROR_MESSAGE);
    String detail = "the request cannot be read: " + Objects.toString(reason, status.getMessage());
    response.getHeaders().put("Content-Type", TYPE);
    response.write(true, ByteBuffer.wrap(document(status, detail)), callback);
    return true;
  }

  /** The problem document of one part of a request. */
  Object describe(Throwable failure) {
    return fields(statusOf(failure), explain(failure));
  }

  private static byte[] document(HttpStatus status, String detail) {
    return JsonText.of(fields(status, detail)).getBytes(UTF_8);
  }

  private static Object fields(HttpStatus status, String detail) {
    Map<String, @Nullable Object> problem = JsonText.object("type", "about:blank");
    problem.put("title", status.getMessage());
    problem.put("status", status.getCode());
    problem.put(
        "detail",
        detail.length() > LONGEST_DETAIL ? detail.substring(0, LONGEST_DETAIL) + "..." : detail);
    return problem;
  }
}

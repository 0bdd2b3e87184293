package io.kindred.index.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.CollectionException;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.io.Serializable;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address of a collection in a cluster, and the HTTP calls to that cluster. Thread-safe.
 *
 * @param cluster the URL up to the name, with its last slash
 * @param name the alias under which the collection is published
 */
record Endpoint(String cluster, String name) implements Serializable {
  static final String USER_VARIABLE = "KINDRED_OPENSEARCH_USER";
  static final String PASSWORD_VARIABLE = "KINDRED_OPENSEARCH_PASSWORD";

  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,63}");
  private static final int POLL_MILLIS = 50;
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  /** A page of hits or an encoder is one long string. */
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());

  /** A reply; its body is missing if it was no JSON. */
  record Reply(int status, JsonNode body) {
    boolean isOk() {
      return status == 200;
    }

    /** Whether the same request may succeed later. */
    boolean isPassing() {
      return Endpoint.isPassing(status);
    }
  }

  static boolean isPassing(int status) {
    return status == 429 || (status >= 502 && status <= 504);
  }

  static Endpoint of(URI url) {
    if (String.valueOf(url.getRawAuthority()).contains("@")) {
      throw new InvalidRequestException(
          "a password in a URL shows in logs; set %s and %s instead"
              .formatted(USER_VARIABLE, PASSWORD_VARIABLE));
    }
    String path = Objects.requireNonNullElse(url.getRawPath(), "").replaceFirst("/$", "");
    int nameStart = path.lastIndexOf('/') + 1;
    if (!String.valueOf(url.getScheme()).matches("(?i)https?")
        || url.getHost() == null
        || url.getPort() > 0xFFFF
        || url.getRawQuery() != null
        || url.getRawFragment() != null
        || !NAME.matcher(path.substring(nameStart)).matches()) {
      throw new InvalidRequestException(
          url
              + " names no collection; write it as http://HOST:9200/NAME, with a name of up to 64"
              + " small letters, digits, dots, dashes and underscores");
    }
    String cluster = url.getScheme() + "://" + url.getRawAuthority() + path.substring(0, nameStart);
    return new Endpoint(cluster, path.substring(nameStart));
  }

  /** The body of the reply to a request that must succeed. */
  JsonNode require(String method, String path, @Nullable Object body) {
    Reply reply = send(method, path, body == null ? "" : JsonText.of(body));
    if (!reply.isOk()) {
      throw failure(reply);
    }
    return reply.body();
  }

  Reply send(String method, String path, String body) {
    return send(method, path, body, Deadline.after(TIMEOUT)::hasPassed)
        .orElseThrow(() -> unavailable("did not answer in " + TIMEOUT.toMinutes() + " minutes"));
  }

  /** Empty if the wait was given up. That closes the connection, which cancels the work. */
  Optional<Reply> send(String method, String path, String body, BooleanSupplier givenUp) {
    Future<HttpResponse<byte[]>> pending =
        HTTP.sendAsync(request(method, path, body), HttpResponse.BodyHandlers.ofByteArray());
    try {
      while (true) {
        try {
          return Optional.of(parse(pending.get(POLL_MILLIS, TimeUnit.MILLISECONDS)));
        } catch (TimeoutException e) {
          if (givenUp.getAsBoolean()) {
            return Optional.empty();
          }
        }
      }
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      String why = cause instanceof ConnectException ? "nothing answers there" : "" + cause;
      throw new CollectionException(
          CollectionException.Reason.UNAVAILABLE, this + " cannot be reached: " + why, cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("the wait for " + this + " was interrupted", e);
    } finally {
      pending.cancel(true);
    }
  }

  private HttpRequest request(String method, String path, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(cluster + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", "application/json");
    String user = System.getenv(USER_VARIABLE);
    if (user != null) {
      String login = user + ":" + System.getenv().getOrDefault(PASSWORD_VARIABLE, "");
      request.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }
    return request.build();
  }

  private static Reply parse(HttpResponse<byte[]> response) {
    try {
      return new Reply(response.statusCode(), JSON.readTree(response.body()));
    } catch (IOException notJson) {
      return new Reply(response.statusCode(), MissingNode.getInstance());
    }
  }

  /** Puts an unwanted reply into the user's words. */
  CollectionException failure(Reply reply) {
    String reason = reasonOf(reply.body().path("error"));
    if (reason.contains("unknown setting [index.kindred") || reason.contains("no handler found")) {
      return unusable("needs Kindred's plugin on every node; see docs/opensearch.md");
    }
    String answer =
        "OpenSearch answered " + reply.status() + (reason.isEmpty() ? "" : ", " + reason);
    if (reply.status() == 401 || reply.status() == 403) {
      answer += "; the login comes from " + USER_VARIABLE + " and " + PASSWORD_VARIABLE;
    }
    return reply.isPassing()
        ? unavailable("is not available: " + answer)
        : unusable("cannot be used: " + answer);
  }

  /** OpenSearch's account of an error, with its causes. */
  static String reasonOf(JsonNode error) {
    String reason = error.isObject() ? error.path("reason").asText() : error.asText();
    return error.has("caused_by") ? reason + ": " + reasonOf(error.get("caused_by")) : reason;
  }

  CollectionException unavailable(String problem) {
    return new CollectionException(
        CollectionException.Reason.UNAVAILABLE, this + " " + problem, null);
  }

  CollectionException unusable(String problem) {
    return new CollectionException(CollectionException.Reason.UNUSABLE, this + " " + problem, null);
  }

  @Override
  public String toString() {
    return "the collection at " + cluster + name;
  }
}

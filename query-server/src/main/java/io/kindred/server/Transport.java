package io.kindred.server;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import io.kindred.index.InvalidRequestException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * How clients reach a server, beyond its address.
 *
 * @param tls null for plain HTTP
 * @param origins the other sites whose pages may call it, such as {@code https://lab.example.org}
 */
public record Transport(@Nullable SSLContext tls, List<String> origins) {
  /** Plain HTTP, for no other site. */
  public static final Transport PLAIN = new Transport(null, List.of());

  private static final Pattern ORIGIN = Pattern.compile("https?://[^/*?#@\\s]+");
  private static final Pattern USUAL_PORT = Pattern.compile("(http://.*):80|(https://.*):443");
  private static final String PREFLIGHT_SECONDS = "600";

  public Transport {
    origins = origins.stream().map(Transport::asBrowsersSendIt).toList();
  }

  private static String asBrowsersSendIt(String given) {
    String origin = given.toLowerCase(Locale.ROOT).replaceFirst("/$", "");
    if (!ORIGIN.matcher(origin).matches()) {
      throw new InvalidRequestException(
          "'%s' is no origin; name each site, as in https://lab.example.org or http://localhost:3000"
              .formatted(given));
    }
    return USUAL_PORT.matcher(origin).matches() ? origin.replaceFirst(":\\d+$", "") : origin;
  }

  String scheme() {
    return tls == null ? "http" : "https";
  }

  /** Whether the request comes from a page of an allowed site. */
  boolean allows(Context context) {
    String origin = context.header("Origin");
    return origin != null && origins.contains(origin);
  }

  /** Lets an allowed site's page read the reply, and answers its browser's question beforehand. */
  void share(Context context) {
    if (origins.isEmpty()) {
      return;
    }
    context.res().addHeader("Vary", "Origin");
    if (!allows(context)) {
      return;
    }
    context.header("Access-Control-Allow-Origin", requireNonNull(context.header("Origin")));
    context.header("Access-Control-Expose-Headers", "Location, Retry-After, Content-Disposition");
    if (context.method().equals(HandlerType.OPTIONS)) {
      context.header("Access-Control-Allow-Methods", "GET, POST, PUT, PATCH, DELETE");
      context.header(
          "Access-Control-Allow-Headers", "Authorization, Content-Type, Content-Encoding");
      context.header("Access-Control-Max-Age", PREFLIGHT_SECONDS);
      context.status(HttpStatus.NO_CONTENT).skipRemainingHandlers();
    }
  }

  ServerConnector connector(Server server, HttpConfiguration http) {
    http.setRequestHeaderSize(RequestLimits.HEADER_BYTES);
    if (tls == null) {
      return new ServerConnector(server, new HttpConnectionFactory(http));
    }
    SslContextFactory.Server factory = new SslContextFactory.Server();
    factory.setSslContext(tls);
    // The client checks the name; a probe that calls the bare address is welcome too.
    http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
    return new ServerConnector(server, factory, new HttpConnectionFactory(http));
  }
}

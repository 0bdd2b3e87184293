package io.kindred.server;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Objects;

/** Refuses requests from other sites' pages, and those without the key that their route needs. */
final class Guard {
  private static final String BEARER = "Bearer ";

  private final ApiKeys keys;
  private final Transport transport;

  Guard(ApiKeys keys, Transport transport) {
    this.transport = transport;
    this.keys = keys;
  }

  void check(Context context, Access needed) {
    refuseOtherSites(context, needed);
    if (needed == Access.OPEN || keys.isEmpty()) {
      return;
    }
    String header = Objects.requireNonNullElse(context.header("Authorization"), "");
    boolean bearer = header.regionMatches(true, 0, BEARER, 0, BEARER.length());
    Access granted =
        bearer ? keys.grantedTo(header.substring(BEARER.length()).strip()) : Access.OPEN;
    if (granted == Access.OPEN) {
      throw new Problem(
          HttpStatus.UNAUTHORIZED,
          bearer
              ? "this server does not know that API key; ask its operator for one"
              : "this server needs an API key; send the header 'Authorization: Bearer KEY'");
    } else if (granted.compareTo(needed) < 0) {
      throw new Problem(
          HttpStatus.FORBIDDEN, "this API key may only read; writing needs a full one");
    }
  }

  /** A web page could otherwise reach this server through its visitor's browser. */
  private void refuseOtherSites(Context context, Access needed) {
    // Another site can point its own name at this address, but it cannot know a key.
    if (keys.isEmpty() && !ServerOptions.isLoopback(context.req().getServerName())) {
      throw new Problem(
          HttpStatus.FORBIDDEN, "without API keys, this server answers only to localhost");
    }
    String origin = context.header("Origin");
    String site = context.header("Sec-Fetch-Site");
    boolean foreignOrigin =
        origin != null
            && !origin.equalsIgnoreCase("http://" + context.host())
            && !origin.equalsIgnoreCase("https://" + context.host());
    // Images and scripts come without an origin. A link to the page is welcome from anywhere.
    boolean foreignSite =
        needed != Access.OPEN && ("cross-site".equals(site) || "same-site".equals(site));
    if ((foreignOrigin || foreignSite) && !transport.allows(context)) {
      throw new Problem(
          HttpStatus.FORBIDDEN,
          "this server does not answer other sites' pages, unless --allow-origin names them");
    }
  }
}

package io.kindred.server.page;

import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** Serves the page's files from the class path, under a policy that keeps it to this server. */
final class StaticFiles {
  private static final String POLICY =
      String.join(
          "; ",
          "default-src 'none'",
          "script-src 'self'",
          "style-src 'self'",
          "img-src 'self' data:",
          "connect-src 'self'",
          "base-uri 'none'",
          "form-action 'none'",
          "frame-ancestors 'none'",
          "require-trusted-types-for 'script'",
          "trusted-types molecule");

  private static final String CYTOSCAPE =
      "/META-INF/resources/webjars/cytoscape/3.33.1/dist/cytoscape.esm.min.mjs";

  /** No separator and one dot, so never another folder's file. */
  private static final Pattern NAME = Pattern.compile("[a-z-]+\\.([a-z]+)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");

  private StaticFiles() {}

  static void send(String name, Context context) throws IOException {
    Matcher parts = NAME.matcher(name);
    String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
    String resource = name.equals("cytoscape.js") ? CYTOSCAPE : name;
    try (InputStream in = type == null ? null : StaticFiles.class.getResourceAsStream(resource)) {
      if (type == null || in == null) {
        throw new NotFoundResponse("the page has no such file");
      }
      byte[] content = in.readAllBytes();
      CRC32 checksum = new CRC32();
      checksum.update(content);
      // With a tag, Javalin answers 304 to a browser that has this version.
      context.header("ETag", "\"" + checksum.getValue() + "\"");
      context.header("Cache-Control", "no-cache");
      context.header("Content-Security-Policy", POLICY);
      context.header("X-Content-Type-Options", "nosniff");
      context.header("Referrer-Policy", "same-origin");
      context.contentType(type).result(content);
    }
  }
}

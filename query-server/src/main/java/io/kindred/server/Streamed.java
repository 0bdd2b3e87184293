package io.kindred.server;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.lucene.util.IOConsumer;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;

/** Sends a file as it is made. */
final class Streamed {
  private Streamed() {}

  static void send(
      Context context,
      String type,
      String name,
      Problems problems,
      IOConsumer<OutputStream> content)
      throws IOException {
    context.contentType(type);
    context.header("Content-Disposition", "attachment; filename=\"" + name + "\"");
    try {
      content.accept(context.res().getOutputStream());
    } catch (UncheckedIOException clientGone) {
      throw requireNonNull(clientGone.getCause());
    } catch (RuntimeException | Error e) {
      if (!context.res().isCommitted()) {
        context.res().resetBuffer();
        context.removeHeader("Content-Disposition");
        throw e;
      }
      // The status is long sent. Without the end of the chunked body, clients report an error.
      ServletContextRequest.getServletContextRequest(context.req())
          .getServletChannel()
          .abort(new IOException(problems.explain(e)));
    }
  }
}

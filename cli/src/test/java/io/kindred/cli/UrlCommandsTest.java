package io.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the commands say of a URL that is no use. The cluster's own tests have real nodes. */
class UrlCommandsTest {
  @TempDir Path folder;

  private void assertFails(int exit, String words, String line) {
    Reply reply = Reply.of(folder, line);
    assertEquals(exit, reply.exit(), reply.err());
    assertTrue(reply.err().contains(words), reply.err());
    assertFalse(reply.err().contains("secret"), reply.err());
  }

  @Test
  void aWrongUrlIsRefusedBeforeAnyCall() {
    assertFails(Main.WRONG_CALL, "names no collection", "search http://cluster.invalid CC");
    assertFails(Main.WRONG_CALL, "names no collection", "info http://cluster.invalid/Drugs");
    assertFails(Main.WRONG_CALL, "_PASSWORD", "serve http://me:secret@cluster.invalid/drugs");
    assertFails(
        Main.WRONG_CALL, "needs a file or a folder", "index http://cluster.invalid/d @m.smi");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          401 | Unauthorized                                         | KINDRED_OPENSEARCH_USER
          404 | {"error": {"type": "index_not_found_exception"}}     | make it with: kindred load
          400 | {"error": "no handler found for uri"}                | needs Kindred's plugin
          503 | {"error": {"reason": "state not recovered"}}         | 503, state not recovered
          200 | <html>Welcome</html>                                 | other than a collection
          """)
  void aServersRefusalIsExplained(int status, String body, String words) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(status, body.length());
          exchange.getResponseBody().write(body.getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/drugs";
      assertFails(Main.FAILURE, words, "search " + url + " CC");
    } finally {
      server.stop(0);
    }
  }
}

package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.InvalidRequestException;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  private static final String FULL = "full-key-of-the-test";
  private static final String READ = "read-key-of-the-test";

  @TempDir Path folder;

  @Test
  void everyRouteNeedsTheKeyThatItDeclares() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("keys"),
            "\uFEFF# ours\r\n\r\nread " + READ + " # ours too\r\n",
            StandardCharsets.UTF_16LE);
    ApiKeys keys = ApiKeys.read(Map.of(ApiKeys.FULL_VARIABLE, FULL), file);
    try (TestServer http = new TestServer(folder, keys, 2, 8)) {
      for (Routes.Route route : http.server.routes()) {
        String method = route.method().name();
        String path = route.path().replaceAll("[{<]\\w+[}>]", "x");
        Function<String, Integer> status =
            key -> http.json(method, path, "", "Authorization", "Bearer " + key).status();
        boolean open = route.access() == Access.OPEN;
        assertEquals(open, http.json(method, path, "").status() != 401, path);
        assertEquals(open, status.apply(FULL + "x") != 401, path);
        assertEquals(route.access() == Access.WRITE, status.apply(READ) == 403, path);
        assertFalse(Set.of(401, 403).contains(status.apply(FULL)), path);
        assertFalse(open && path.startsWith("/v1"), path);
        assertTrue(route.access() == Access.WRITE || Set.of("GET", "POST").contains(method), path);
      }
      assertEquals("Bearer", http.get(C).header("WWW-Authenticate"));
    }
  }

  @Test
  void anAddressThatOthersCanReachNeedsAKey() {
    String message =
        assertThrows(
                InvalidRequestException.class,
                () -> new ServerOptions("0.0.0.0", 0, ApiKeys.NONE, 1, 1, line -> {}, null))
            .getMessage();
    assertTrue(message.contains("needs an API key"), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "full secret", "secret-without-a-kind", "admin secret-of-another-kind"})
  void aWrongKeyFileIsRefusedWithoutQuotingIt(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("keys"), text);
    String message =
        assertThrows(InputException.class, () -> ApiKeys.read(Map.of(), file)).getMessage();
    assertTrue(message.startsWith(file.toString()) && !message.contains("secret"), message);
  }

  @Test
  void otherSitesAreRefused() throws IOException {
    try (TestServer http = new TestServer(folder)) {
      String list = "/v1/collections";
      http.get(list, "Origin", "null").assertProblem(403, "other sites");
      http.get(list, "Sec-Fetch-Site", "cross-site").assertProblem(403, "other sites");
      http.get(list, "Sec-Fetch-Site", "same-origin").ok();
      http.get("/health", "Sec-Fetch-Site", "cross-site").ok();
      try (Socket rebound = http.raw("GET /health HTTP/1.1\r\nHost: other.example\r\n\r\n")) {
        assertEquals("HTTP/1.1 403", new String(rebound.getInputStream().readNBytes(12), UTF_8));
      }
    }
  }
}

package io.kindred.server;

import static io.kindred.server.TestServer.C;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.InvalidRequestException;
import io.kindred.storage.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compressed bodies, large fields, TLS and other sites' pages. */
class TransportTest {
  private static final String SITE = "https://lab.example.org";

  @TempDir static Path folder;

  @BeforeAll
  static void index() {
    TestServer.collection(folder.resolve("c"), "CO a");
  }

  private static ServerOptions options(Transport transport) {
    return new ServerOptions(
        ServerOptions.LOOPBACK, 0, ApiKeys.NONE, 2, 2, problem -> {}, null, transport);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  @Test
  void aBodyMayBeInGzipWithinTheLimitsOfWhatItUnpacksTo() throws IOException {
    try (TestServer http = new TestServer(folder)) {
      byte[] search = gzip("{\"query\":{\"id\":\"a\"}}".getBytes(UTF_8));
      Function<byte[], TestServer.Reply> send =
          body -> http.send("POST", C + "/search", body, "Content-Encoding", "gzip");
      assertEquals("a", send.apply(search).ok().at("/hits/0/id").asText());
      send.apply(gzip(new byte[RequestLimits.JSON_BYTES + 1])).assertProblem(413, "may have");
      send.apply("not gzip at all".getBytes(UTF_8)).assertProblem(400, "gzip");
      http.send("POST", C + "/search", search, "Content-Encoding", "br").assertProblem(415, "'br'");

      // Cut at a line's end, what arrived would pass for a whole body.
      byte[] items = gzip("{\"id\":\"p\",\"smiles\":\"P\"}\n".getBytes(UTF_8));
      http.send(
              "POST",
              C + "/items",
              Arrays.copyOf(items, items.length - 8),
              "Content-Encoding",
              "gzip")
          .assertProblem(400, "gzip");
    }
  }

  @Test
  void aFormsTextMayBeAsLongAsAJsonBody() {
    try (TestServer http = new TestServer(folder)) {
      String request = "{\"k\":1" + " ".repeat(300_000) + "}";
      http.form(
              C + "/search",
              TestServer.Part.file("q.smi", "CO"),
              TestServer.Part.field("request", request))
          .ok();
    }
  }

  @Test
  void onlyTheAllowedSitesPagesAreAnswered() {
    try (TestServer http =
        new TestServer(folder, options(new Transport(null, List.of(SITE + ":443/"))))) {
      TestServer.Reply asked =
          http.json(
              "OPTIONS",
              C + "/items/a",
              "",
              "Origin",
              SITE,
              "Access-Control-Request-Method",
              "PATCH");
      assertEquals(204, asked.status());
      assertTrue(asked.header("Access-Control-Allow-Methods").contains("PATCH"));
      TestServer.Reply missing =
          http.get(C + "/items/z", "Origin", SITE, "Sec-Fetch-Site", "cross-site");
      missing.assertProblem(404, "no item");
      assertEquals(SITE, missing.header("Access-Control-Allow-Origin"));
      TestServer.Reply other = http.get(C, "Origin", SITE + ".example.net");
      other.assertProblem(403, "--allow-origin");
      assertEquals("", other.header("Access-Control-Allow-Origin"));
    }
    assertThrows(InvalidRequestException.class, () -> new Transport(null, List.of("*")));
  }

  /** A key and a certificate for 127.0.0.1, by the JDK's own tool. */
  private static KeyStore newIdentity(Path file) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of(
            "-genkeypair -alias a -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret -keystore"
                .split(" ", -1)));
    command.add(file.toString());
    assertEquals(0, new ProcessBuilder(command).start().waitFor());
    return KeyStore.getInstance(file.toFile(), "secret".toCharArray());
  }

  private static Path pem(Path file, String type, byte[] content) throws IOException {
    return Files.writeString(
        file,
        "-----BEGIN %s-----%n%s%n-----END %s-----%n"
            .formatted(type, Base64.getMimeEncoder().encodeToString(content), type));
  }

  @Test
  void itSpeaksTlsWithACertificateAndItsKey(@TempDir Path files) throws Exception {
    KeyStore identity = newIdentity(files.resolve("identity.p12"));
    Path certificate =
        pem(files.resolve("cert.pem"), "CERTIFICATE", identity.getCertificate("a").getEncoded());
    Path key =
        pem(
            files.resolve("key.pem"),
            "PRIVATE KEY",
            identity.getKey("a", "secret".toCharArray()).getEncoded());
    Path stranger =
        pem(
            files.resolve("other.pem"),
            "PRIVATE KEY",
            KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded());
    for (Path wrong : List.of(stranger, certificate, files.resolve("absent"))) {
      assertEquals(
          wrong.toString(),
          assertThrows(InputException.class, () -> PemFiles.serverContext(certificate, wrong))
              .place());
    }

    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(identity);
    SSLContext client = SSLContext.getInstance("TLS");
    client.init(null, trust.getTrustManagers(), null);
    Transport tls = new Transport(PemFiles.serverContext(certificate, key), List.of());
    try (KindredServer server = KindredServer.start(folder, options(tls))) {
      assertTrue(server.url().startsWith("https://"));
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(server.url() + C + "/items/a")).build();
      String reply =
          HttpClient.newBuilder()
              .sslContext(client)
              .build()
              .send(request, HttpResponse.BodyHandlers.ofString())
              .body();
      assertTrue(reply.contains("\"smiles\":\"CO\""), reply);
    }
  }
}

package io.kindred.eval.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.index.json.JsonText;
import io.kindred.storage.KindredException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;

/**
 * One HTTP/1.1 connection to the loopback address. It shares the processors with the server that it
 * measures, and the JDK's client would spend more of them on a request than the server does.
 */
final class Client implements Closeable {
  /** The path of the one collection that each benchmark serves. */
  static final String COLLECTION = "/v1/collections/c";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int PATIENCE_MILLIS = 300_000;

  record Reply(int status, String text) {
    /** The JSON of a reply that must be a success. */
    JsonNode json() throws IOException {
      return JSON.readTree(success());
    }

    List<JsonNode> jsonLines() throws IOException {
      return JSON.readerFor(JsonNode.class).<JsonNode>readValues(success()).readAll();
    }

    private String success() {
      if (status / 100 != 2) {
        throw new KindredException("the server answered " + status + ": " + text);
      }
      return text;
    }
  }

  private final Socket socket;
  private final InputStream in;

  Client(String url) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort());
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(PATIENCE_MILLIS);
    in = new BufferedInputStream(socket.getInputStream());
  }

  Reply get(String path) throws IOException {
    return send("GET " + path, "");
  }

  Reply delete(String path) throws IOException {
    return send("DELETE " + path, "");
  }

  /** Posts maps, lists and plain values as JSON. */
  Reply post(String path, Object json) throws IOException {
    return send("POST " + path, JsonText.of(json));
  }

  private Reply send(String request, String body) throws IOException {
    String head =
        request
            + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
            + body.getBytes(UTF_8).length;
    socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(UTF_8));
    int status = Integer.parseInt(line().split(" ", 3)[1]);
    int length = -1;
    for (String header = line(); !header.isEmpty(); header = line()) {
      if (header.startsWith("Content-Length:")) {
        length = Integer.parseInt(header.substring(header.indexOf(':') + 1).strip());
      }
    }
    return new Reply(status, new String(length >= 0 ? bytes(length) : chunks(), UTF_8));
  }

  private byte[] chunks() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (int size = -1; size != 0; line()) {
      size = Integer.parseInt(line(), 16);
      body.writeBytes(bytes(size));
    }
    return body.toByteArray();
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("the server closed the connection within a reply");
    }
    return bytes;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("the server closed the connection");
      }
      line.append((char) c);
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

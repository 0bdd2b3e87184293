package io.kindred.server;

import io.kindred.index.InvalidRequestException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a server listens, and how much it takes on.
 *
 * @param port 0 for any free one
 * @param workers the searches that may run at once
 * @param queue the reads that may be under way, running or waiting; as many writes may be too
 * @param problems hears of failures that are no client's fault
 * @param requests hears one line for each request; null to keep no log
 */
public record ServerOptions(
    String host,
    int port,
    ApiKeys keys,
    int workers,
    int queue,
    Consumer<String> problems,
    @Nullable Consumer<String> requests,
    Transport transport) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int DEFAULT_QUEUE = 128;

  /** More than the processors, so that a few long searches do not hold up all the short ones. */
  public static final int DEFAULT_WORKERS =
      Math.max(8, 2 * Runtime.getRuntime().availableProcessors());

  private static final int LONGEST_QUEUE = 10_000;

  public ServerOptions {
    if (port < 0 || port > 0xFFFF) {
      throw new InvalidRequestException("a port is a number from 0 to 65535, not " + port);
    } else if (workers < 1) {
      throw new InvalidRequestException("a server needs at least one worker, not " + workers);
    } else if (queue < 1 || queue > LONGEST_QUEUE) {
      throw new InvalidRequestException(
          "the queue holds from 1 to %,d requests, not %d".formatted(LONGEST_QUEUE, queue));
    } else if (!isLoopback(host) && keys.isEmpty()) {
      throw new InvalidRequestException(
          "others can reach %s, so it needs an API key; set %s, or give --key-file"
              .formatted(host, ApiKeys.FULL_VARIABLE));
    }
  }

  /** Over plain HTTP, for no other site. */
  public ServerOptions(
      String host,
      int port,
      ApiKeys keys,
      int workers,
      int queue,
      Consumer<String> problems,
      @Nullable Consumer<String> requests) {
    this(host, port, keys, workers, queue, problems, requests, Transport.PLAIN);
  }

  /** On the loopback address, without keys or a request log. */
  public static ServerOptions local(int port, Consumer<String> problems) {
    return new ServerOptions(
        LOOPBACK, port, ApiKeys.NONE, DEFAULT_WORKERS, DEFAULT_QUEUE, problems, null);
  }

  /** By its spelling, so that what a name resolves to can never switch the keys off. */
  static boolean isLoopback(String host) {
    return host.equals(LOOPBACK)
        || host.equalsIgnoreCase("localhost")
        || host.equals("::1")
        || host.equals("[::1]");
  }
}

package io.kindred.index.fuzz;

import io.kindred.storage.KindredException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What Jazzer calls. The first two bytes of an input choose a {@link Seed}, whose reader gets the
 * rest. Anything but success or a clear {@link KindredException}, reached quickly, is a finding.
 */
public final class Fuzzer {
  private static final Duration MOST_CPU = Duration.ofSeconds(3);
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** Their messages speak of the code, and tell a user nothing about the input. */
  private static final List<Class<?>> SLIPS =
      List.of(
          NullPointerException.class,
          IndexOutOfBoundsException.class,
          NegativeArraySizeException.class,
          ClassCastException.class);

  private static final List<Seed> SEEDS = new ArrayList<>();
  private static final List<Tally> TALLY_OF_SEED = new ArrayList<>();
  private static final Map<String, Tally> TALLIES = new TreeMap<>();

  private static final class Tally {
    long runs;
    long accepted;
    long nanos;
  }

  private Fuzzer() {}

  /** Takes a folder to work in, and the names of targets; none means all. Writes the seeds. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Path files = Files.createDirectories(folder.resolve("files"));
    Targets targets = new Targets(files);
    List<String> written = new ArrayList<>();
    List<String> names = Arrays.asList(arguments).subList(1, arguments.length);
    for (String name : names.isEmpty() ? targets.names() : names) {
      for (Seed seed : targets.seeds(name)) {
        // A seed that is refused would test little. This also keeps class loading off the clock.
        seed.reader().read(seed.content());
        ByteBuffer input = ByteBuffer.allocate(Character.BYTES + seed.content().length);
        input.putChar((char) SEEDS.size()).put(seed.content());
        written.add(Files.write(files.resolve("seed-" + SEEDS.size()), input.array()).toString());
        SEEDS.add(seed);
        TALLY_OF_SEED.add(TALLIES.computeIfAbsent(name, absent -> new Tally()));
      }
    }
    // A list, as the order of a folder differs between machines and would change the whole run.
    Files.writeString(folder.resolve("seeds"), String.join(",", written));
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length < Character.BYTES) {
      return;
    }
    int seed = ByteBuffer.wrap(input).getChar() % SEEDS.size();
    Tally tally = TALLY_OF_SEED.get(seed);
    tally.runs++;
    long start = THREADS.getCurrentThreadCpuTime();
    byte[] content = Arrays.copyOfRange(input, Character.BYTES, input.length);
    tally.accepted += accepts(SEEDS.get(seed).reader(), content) ? 1 : 0;
    long nanos = THREADS.getCurrentThreadCpuTime() - start;
    tally.nanos += nanos;
    if (nanos > MOST_CPU.toNanos()) {
      throw new AssertionError(content.length + " bytes took " + Duration.ofNanos(nanos));
    }
  }

  public static void fuzzerTearDown() {
    TALLIES.forEach(
        (name, tally) ->
            System.out.printf(
                "%-13s %,11d runs %,11d accepted %7.1f s of CPU%n",
                name, tally.runs, tally.accepted, tally.nanos / 1e9));
  }

  /** Whether the content is read. A refusal that is not clear is thrown. */
  static boolean accepts(Seed.Reader reader, byte[] content) throws IOException {
    try {
      reader.read(content);
      return true;
    } catch (KindredException refusal) {
      requireClear(refusal);
      return false;
    }
  }

  static void requireClear(KindredException refusal) {
    String message = refusal.getMessage();
    if (message.isBlank()
        || Stream.iterate(refusal.getCause(), cause -> cause != null, Throwable::getCause)
            .anyMatch(cause -> cause instanceof OutOfMemoryError || quotesSlip(message, cause))) {
      throw new AssertionError("no clear error: " + message, refusal);
    }
  }

  private static boolean quotesSlip(String message, Throwable cause) {
    return cause.getMessage() == null
        ? message.endsWith(": null")
        : SLIPS.stream().anyMatch(slip -> slip.isInstance(cause))
            && message.contains(cause.getMessage());
  }
}

package io.kindred.storage;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real data that tests read. A test that asks for it is skipped where it is absent. */
public final class TestData {
  private TestData() {}

  /** A file or folder below {@code $KINDRED_DATA}, by default {@code ../shared/data}. */
  public static Path path(String relative) {
    String folder = System.getenv().getOrDefault("KINDRED_DATA", "../shared/data");
    Path data = Path.of(System.getProperty("kindred.root", ".")).resolve(folder).normalize();
    Path path = data.resolve(relative);
    if (!Files.exists(path)) {
      String reason = "Skipped: no " + path + "; set KINDRED_DATA to run the tests on real data";
      System.err.println(reason);
      assumeTrue(false, reason);
    }
    return path;
  }
}

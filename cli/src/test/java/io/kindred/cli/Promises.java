package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/**
 * A sorted file in {@code promised/}, each line of which is a promise to users. With {@code
 * -Dkindred.pin} a test adds the lines that are new; nothing removes one.
 */
record Promises(Path file) {
  static final Path ROOT = Path.of(System.getProperty("kindred.root", ".."));

  static Promises in(String name) {
    return new Promises(ROOT.resolve("cli/src/test/resources/io/kindred/cli/promised/" + name));
  }

  Set<String> lines() throws IOException {
    return new TreeSet<>(Files.readAllLines(file));
  }

  /** Fails if a promised line is not offered, or an offered one is not promised. */
  void assertAre(Collection<String> offered) throws IOException {
    assertNone("These are promised to users, and gone", without(lines(), offered));
    assertInclude(offered);
  }

  void assertInclude(Collection<String> offered) throws IOException {
    if (Boolean.getBoolean("kindred.pin")) {
      Set<String> all = lines();
      all.addAll(offered);
      Files.writeString(file, String.join("\n", all) + "\n");
    }
    assertNone(
        "To promise these for good, run this test with -Dkindred.pin=true and commit "
            + file.getFileName(),
        without(offered, lines()));
  }

  static Set<String> without(Collection<String> some, Collection<String> others) {
    Set<String> rest = new TreeSet<>(some);
    rest.removeAll(Set.copyOf(others));
    return rest;
  }

  static void assertNone(String complaint, Collection<String> lines) {
    assertTrue(lines.isEmpty(), () -> complaint + ":\n  " + String.join("\n  ", lines) + "\n");
  }
}

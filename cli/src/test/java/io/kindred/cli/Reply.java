package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What one call of the command line did. */
record Reply(int exit, String out, String err) {
  /** Runs a line of words. A word that starts with @ is a path in the folder. */
  static Reply of(Path folder, String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit = Main.run(words(folder, line), new PrintWriter(out), new PrintWriter(err));
    return new Reply(exit, out.toString(), err.toString());
  }

  static String[] words(Path folder, String line) {
    return Arrays.stream(line.split(" ", -1))
        .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
        .toArray(String[]::new);
  }

  List<String> lines() {
    assertEquals(0, exit, err);
    return out.lines().toList();
  }

  JsonNode json() throws IOException {
    assertEquals(0, exit, err);
    return new ObjectMapper().readTree(out);
  }
}

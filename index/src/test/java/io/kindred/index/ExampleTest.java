package io.kindred.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import example.FindMolecules;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleTest {
  @Test
  void theLibraryExamplePrintsItsHits(@TempDir Path folder) {
    Path molecules = Path.of(System.getProperty("kindred.root"), "examples/drugs.smi");
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream console = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      FindMolecules.main(new String[] {molecules.toString(), folder.toString()});
    } finally {
      System.setOut(console);
    }
    assertEquals(
        List.of("salicylic-acid", "aspirin"),
        printed.toString(UTF_8).lines().map(line -> line.substring(0, line.indexOf(' '))).toList());
  }
}

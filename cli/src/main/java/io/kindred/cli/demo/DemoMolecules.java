package io.kindred.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The molecules of the demo, written as ordinary SMILES files. */
final class DemoMolecules {
  /** Ring systems from ChEBI release 118, which CDK ships as layout templates. */
  private static final String RINGS = "/org/openscience/cdk/layout/chebi-ring-templates.smi";

  private DemoMolecules() {}

  static List<Path> write(Path folder) throws IOException {
    Files.createDirectories(folder);
    List<String> rings = new ArrayList<>();
    for (String line : lines(RINGS)) {
      if (!line.isBlank() && !line.startsWith("#")) {
        rings.add(line.split(" ", 2)[0] + " ring-" + (rings.size() + 1));
      }
    }
    return List.of(
        Files.write(folder.resolve("drugs.smi"), lines("drugs.smi")),
        Files.write(folder.resolve("rings.smi"), rings));
  }

  /** Writes a table of the molecules in these files, so that there is something to filter by. */
  static Path writeProperties(List<Path> files, Path folder) throws IOException {
    List<String> rows = new ArrayList<>(List.of("id,source,atoms,nitrogens"));
    for (Path file : files) {
      String source = file.endsWith("drugs.smi") ? "drugs" : "ChEBI";
      for (String line : Files.readAllLines(file)) {
        Graph molecule = Smiles.parse(line);
        int atoms = molecule.nodeCount();
        long nitrogens =
            IntStream.range(0, atoms).filter(atom -> molecule.nodeLabel(atom).equals("N")).count();
        rows.add(line.split(" ", 2)[1] + "," + source + "," + atoms + "," + nitrogens);
      }
    }
    return Files.write(folder.resolve("properties.csv"), rows);
  }

  private static List<String> lines(String resource) throws IOException {
    try (InputStream in =
        requireNonNull(DemoMolecules.class.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }
}

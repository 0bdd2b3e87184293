package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kindred works where a program has excluded ND4J, as docs/install.md says. */
class WithoutNd4jTest {
  private static final String PROVIDER =
      "META-INF/services/io.kindred.embedders.tensor.BackendProvider";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"io.kindred:kindred-nd4j", "org.nd4j:*"})
  void itTrainsIndexesAndSearches(String excluded) throws Exception {
    boolean keepsProvider = excluded.startsWith("org.nd4j");
    List<Path> classPath = new ArrayList<>();
    for (Path entry : IsolatedKindred.usualClassPath()) {
      if (!holds(entry, "org/nd4j/")
          && !holds(entry, "org/bytedeco/")
          && (keepsProvider || !holds(entry, PROVIDER))) {
        classPath.add(entry);
      }
    }
    try (IsolatedKindred kindred = new IsolatedKindred(folder, classPath)) {
      assertNull(kindred.loader().getResource("org/nd4j/linalg/factory/Nd4j.class"));
      assertEquals(keepsProvider, kindred.loader().getResource(PROVIDER) != null);

      Files.writeString(folder.resolve("two.smi"), "CCO ethanol\nCCN ethylamine\n");
      kindred.run("index @graphs @two.smi").lines();
      assertEquals(List.of("1"), kindred.run("search @graphs CO --mode contains --count").lines());

      // Where ND4J is there, this encoder trains on it by default.
      kindred.run("zoo inr --out @zoo --count 4 --set side=4 --set width=3 --set steps=2").lines();
      String train =
          "train @zoo --labels @zoo/labels.csv --encoder mvprobe --steps 2 --out @e.kenc";
      assertEquals(
          "simd", kindred.run(train + " --json").json().at("/provenance/backend").asText());
      kindred.run("index @models @zoo --encoder @e.kenc").lines();
      String model = "model-00002.safetensors";
      JsonNode found =
          kindred.run("search @models @zoo/" + model + " --mode similar --all --json").json();
      assertEquals(model, found.at("/hits/0/id").asText());

      String refusal = kindred.run(train + "2 --backend nd4j").err();
      assertTrue(refusal.contains("is not on the class path; use --backend simd"), refusal);
    }
  }

  private static boolean holds(Path entry, String prefix) throws IOException {
    if (!Files.isRegularFile(entry)) {
      return Files.exists(entry.resolve(prefix));
    }
    try (ZipFile jar = new ZipFile(entry.toFile())) {
      return jar.stream().anyMatch(each -> each.getName().startsWith(prefix));
    }
  }
}

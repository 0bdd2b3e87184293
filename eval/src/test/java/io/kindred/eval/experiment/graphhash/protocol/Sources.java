package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.Journal;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Made-up molecule skeletons in place of the TU sets, so that the protocol is tested anywhere. */
final class Sources {
  private Sources() {}

  /** Writes the sets that quick runs read, and returns the settings of such a run. */
  static Experiment.Settings quickSettings(Path folder) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    for (int graph = 0; graph < 12; graph++) {
      text.append("t # ").append(graph).append('\n');
      int nodes = 20 + random.nextInt(10);
      IntStream.range(0, nodes).forEach(node -> text.append("v " + node + " C\n"));
      for (int node = 1; node < nodes; node++) {
        int back = Math.min(node, random.nextInt(4) == 0 ? 2 : 1);
        text.append("e " + (node - back) + " " + node + " 1\n");
        if (node > 5 && random.nextInt(9) == 0) {
          text.append("e " + (node - 5) + " " + node + " 1\n");
        }
      }
    }
    for (String set : List.of("PTC_FR", "PTC_FM", "COX2")) {
      Path source = Files.createDirectories(folder.resolve("graphs/tu").resolve(set));
      Files.writeString(source.resolve("graphs.gspan"), text);
    }
    Journal journal = new Journal(folder.resolve("steps"));
    return new Experiment.Settings(folder, folder, 1, true, Progress.NONE, journal);
  }
}

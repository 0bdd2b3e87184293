package io.kindred.eval.bench.similar;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.bench.PythonPeer;
import io.kindred.storage.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One query's ranking by RDKit's Morgan fingerprints.
 *
 * @param seconds what {@code BulkTanimotoSimilarity} took, without choosing the best
 * @param similarities by id, best first
 */
record MorganRanking(double seconds, Map<String, Double> similarities) {
  static final int USUAL_BITS = 2048;
  static final int UNFOLDED = 0;

  /** For each query, a line of SMILES and id like those of the molecules' file. */
  static List<MorganRanking> of(
      Path molecules, List<String> queries, int length, int bits, Path scratch) throws IOException {
    Path queryFile = Files.write(scratch.resolve("morgan-queries.smi"), queries);
    List<String> lines =
        PythonPeer.importing("rdkit")
            .run(
                requireNonNull(MorganRanking.class.getResource("rdkit_morgan.py")),
                scratch,
                Stream.of(molecules, queryFile, length, bits).map(Object::toString).toList());
    if (lines.size() != queries.size()) {
      throw new KindredException(
          "RDKit read " + lines.size() + " of " + queries.size() + " queries");
    }
    return lines.stream().map(MorganRanking::parse).toList();
  }

  private static MorganRanking parse(String line) {
    String[] words = line.split(" ", -1);
    Map<String, Double> similarities = new LinkedHashMap<>();
    for (int i = 1; i < words.length; i += 2) {
      similarities.put(words[i], Double.parseDouble(words[i + 1]));
    }
    return new MorganRanking(Double.parseDouble(words[0]), similarities);
  }

  List<String> ids() {
    return List.copyOf(similarities.keySet());
  }
}

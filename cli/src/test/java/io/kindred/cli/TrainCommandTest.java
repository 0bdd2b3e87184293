package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.index.Internals;
import io.kindred.index.TrainingRequest;
import io.kindred.index.train.RunRecorder;
import io.kindred.index.train.Training;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainCommandTest {
  private static final String SMALL = " --encoder gin --set width=8 --set rate=0.02";

  @TempDir static Path folder;

  private static Reply run(String line) {
    return Reply.of(folder, line);
  }

  private static String smiles(int i) {
    return "C".repeat(1 + i % 7) + "NOS".charAt(i % 3) + "C".repeat(i % 4);
  }

  private static void write(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    Files.write(
        folder.resolve(name),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  @BeforeAll
  static void writeChains() throws IOException {
    write(
        "chains.csv",
        "id,smiles,atoms,hetero",
        84,
        i -> "m%d,%s,%d,%c".formatted(i, smiles(i), smiles(i).length(), "NOS".charAt(i % 3)));
    write("labels.csv", "id,hetero", 80, i -> "m" + i + "," + "NOS".charAt(i % 3));
    write("nodes.csv", "id,end", 160, i -> "m" + i / 2 + "@" + i % 2 + "," + (i % 2 == 0));
    Files.writeString(folder.resolve("new.smi"), "CCCCCSCC long\nC1C broken\nCOC short\n");
  }

  @Test
  void aPropertyIsLearnedPredictedAndStoredToFilterAndSortOn() throws IOException {
    run("train @chains.csv --set targets=atoms --steps 120 --out @p.kenc --plot @p.png" + SMALL)
        .lines();
    assertTrue(Files.size(folder.resolve("p.png")) > 5000);
    Reply predicted = run("predict @new.smi --encoder @p.kenc --json");
    assertTrue(predicted.err().contains("new.smi:2"), predicted.err());
    JsonNode first = new ObjectMapper().readTree(predicted.lines().get(0));
    assertEquals(8, first.at("/predictions/predicted.atoms").asDouble(), 1);

    run("index @c @new.smi --encoder @p.kenc").lines();
    String search = "search @c C --mode contains ";
    assertEquals(List.of("1"), run(search + "--count --filter predicted.atoms>6").lines());
    JsonNode sorted = run(search + "--sort predicted.atoms --descending --json").json();
    assertEquals("long", sorted.at("/hits/0/id").asText());
  }

  @Test
  void classesComeFromATable() throws IOException {
    Reply reply =
        run("train @chains.csv --labels @labels.csv --steps 90 --out @t.kenc --json" + SMALL);
    assertEquals(1, reply.json().at("/provenance/validation.hetero.accuracy").asDouble());
    assertTrue(reply.err().contains("4 graphs have no row"), reply.err());
  }

  @Test
  void nodesAreLabelledAndPredictedByTheirNumbers() throws IOException {
    run("train @chains.csv --node-labels @nodes.csv --steps 60 --out @n.kenc" + SMALL).lines();
    List<String> lines = run("predict @new.smi --encoder @n.kenc").lines();
    assertTrue(lines.get(1).matches("long@0 +predicted.end=true .*"), lines.get(1));
    assertTrue(lines.get(2).matches("long@1 +predicted.end=false .*"), lines.get(2));
  }

  /** The judges care only for the hetero atom, which an untrained encoder weighs below the size. */
  @Test
  void judgementsTeachSimilarWhatIsRelevant() throws IOException {
    write("q.csv", "id,smiles", 15, i -> "q " + i + "," + smiles(100 + i));
    write(
        "qrels.txt",
        "q%200 0 absent 1",
        15 * 28,
        i -> "q%%20%d 0 m%d 1".formatted(i / 28, 3 * (i % 28) + (100 + i / 28) % 3));
    Reply reply =
        run(
            "train @chains.csv --qrels @qrels.txt --queries @q.csv --steps 60 --out @r.kenc"
                + SMALL);
    assertTrue(reply.err().contains("1 relevant items are not in the input"), reply.err());
    run("index @judged @chains.csv --encoder @r.kenc").lines();
    JsonNode hits = run("search @judged CCCSCC --mode similar -k 20 --json").json().get("hits");
    assertEquals(20, hits.size());
    hits.forEach(hit -> assertEquals("S", hit.at("/metadata/hetero").asText()));
  }

  @Test
  void anInterruptedRunResumesOnlyWithItsOwnOptions() throws IOException {
    String train = "train @chains.csv --set targets=atoms --steps 12 --encoder gin --out ";
    run(train + "@whole.kenc").lines();

    Progress interruption =
        (stage, done, total) -> {
          if (stage.equals("training") && done == 8) {
            throw new IllegalStateException("interrupted");
          }
        };
    TrainingRequest.Builder request = TrainingRequest.of(folder.resolve("chains.csv"));
    request.encoder("gin").steps(12).option("targets", "atoms").progress(interruption);
    Training training = Training.onFiles(Internals.job(request.build()));
    Path state = folder.resolve("broken.kenc.state");
    RunRecorder recorder = new RunRecorder(state, training.fingerprint(), Duration.ZERO);
    assertThrows(IllegalStateException.class, () -> training.run(recorder));

    assertTrue(
        run(train + "@broken.kenc --resume --seed 2").err().contains("other files or options"));
    assertTrue(run(train + "@broken.kenc --resume").err().contains("resuming after 6 steps"));
    assertEquals(-1, Files.mismatch(folder.resolve("whole.kenc"), folder.resolve("broken.kenc")));
    assertFalse(Files.exists(state));
  }

  /** Once the rate has risen, such a decay multiplies the weights at each step. */
  @Test
  void divergenceKeepsTheLastGoodState() throws IOException {
    Reply reply =
        run(
            "train @chains.csv --set targets=atoms --encoder gin --set decay=5000"
                + " --set warm-up=100 --steps 140 --out @d.kenc --json");
    assertTrue(reply.json().at("/provenance/diverged").asBoolean(), reply.out());
    assertTrue(reply.err().contains("training diverged by step"), reply.err());
    assertEquals(3, run("predict @new.smi --encoder @d.kenc").lines().size());
  }

  @Test
  void encodersListsWhatEachAcceptsAndItsOptions() {
    String listing = run("encoders gcn").out();
    assertTrue(listing.contains("graphs of any size; ignores edge labels and direction"), listing);
    assertTrue(Pattern.compile("\nwidth +32 +32 +64 ").matcher(listing).find(), listing);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--task predict | the graphs have atoms, hetero",
        "--set targets=mass | the labels are atoms, hetero",
        "--labels @nodes.csv | no row names a graph; they have ids such as m0",
        "--node-labels @labels.csv | no row names a node; the first is m0@0",
        "--labels @labels.csv --task edit | apply to --task predict",
        "--labels @labels.csv --encoder monotone | takes no labels",
        "--task relevance | go together",
        "--set epochs=3 | has no option 'epochs'",
        "--encoder gat --set heads=5 | a multiple of the heads",
        "--encoder gcn --set dropout=1 | must be less than 1",
        "--steps 2 --set rate=1e38 | training diverged within its first 2 steps",
        "--plot @ | the plot cannot be written there"
      })
  void aFailureIsOneSentence(String options, String message) {
    Reply reply = run("train @chains.csv --out @x.kenc " + options);
    assertNotEquals(0, reply.exit());
    assertTrue(reply.err().contains(message) && !reply.err().contains("Exception"), reply.err());
    assertFalse(Files.exists(folder.resolve("x.kenc")));
  }
}

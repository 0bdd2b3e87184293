package io.kindred.eval.trec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunScoresTest {
  private static Run run(String text) {
    return Run.read(Source.of("my.run", text.getBytes(UTF_8)), new Notes());
  }

  private static Qrels qrels(String text) {
    return Qrels.read(Source.of("my.qrels", text.getBytes(UTF_8)), new Notes());
  }

  @Test
  void ordersByScoreAndTiesByFallingId() {
    Run run =
        run("q Q0 a 1 0 t\nq Q0 b10 2 -0.0 t\nq Q0 b9 3 0 t\nq Q0 z 4 -inf t\nq Q0 c 5 1e-3 t");
    assertEquals(List.of("c", "b9", "b10", "a", "z"), run.rankings().get("q"));
  }

  @Test
  void saysWhichQueriesCount() {
    Run run = run("good Q0 a 1 1 t\nhopeless Q0 a 1 1 t\nunjudged Q0 a 1 1 t\n");
    Qrels qrels = qrels("good 0 a 1\nhopeless 0 a 0\nsilent 0 a 1\n");
    RunScores usual = RunScores.of(run, qrels, List.of(1), RunScores.Missing.LEFT_OUT);
    assertEquals(1 / 2.0, usual.mean().get("map"));
    assertEquals(
        List.of(
            "judged queries without hits, left out (--complete scores them 0): 'silent'",
            "queries without a relevant item, scored 0: 'hopeless'",
            "queries without judgements, left out: 'unjudged'"),
        usual.warnings());
    RunScores complete = RunScores.of(run, qrels, List.of(1), RunScores.Missing.SCORED_ZERO);
    assertEquals(1 / 3.0, complete.mean().get("map"));
  }

  @ParameterizedTest
  @EnumSource(RunScores.Missing.class)
  void refusesFilesThatShareNoQuery(RunScores.Missing missing) {
    InputException error =
        assertThrows(
            InputException.class,
            () -> RunScores.of(run("1 Q0 a 1 1 t"), qrels("q1 0 a 1"), List.of(1), missing));
    assertEquals(
        "my.run: it shares no query with my.qrels: it has '1', and that has 'q1'",
        error.getMessage());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "q Q0 b 2 high t|is no number",
        "q Q0 b 2 NaN t|is no number",
        "q Q0 b 2 0,5 t|is no number",
        "q Q0 b c 2 1 t|but this has 7",
        "q 0 b 1|is it a qrels file?",
        "q Q0 a 2 1 t|twice"
      })
  void namesAMalformedRunLine(String line, String cause) {
    InputException error =
        assertThrows(InputException.class, () -> run("q Q0 a 1 2 t\n\n# remark\n" + line));
    assertEquals("my.run:4", error.place());
    assertTrue(error.reason().contains(cause), error.reason());
  }

  @ParameterizedTest
  @ValueSource(strings = {"q 0 b 0.5", "q 0 b yes", "q 0 b 99999999999", "q b 1", "q 0 a 2"})
  void namesAMalformedQrelsLine(String line) {
    assertEquals(
        "my.qrels:2", assertThrows(InputException.class, () -> qrels("q 0 a 1\n" + line)).place());
  }

  @Test
  void readsWhatWindowsSaves() {
    byte[] saved = "%20q\t0\té\t2.0\r\n\r\n".getBytes(StandardCharsets.UTF_16);
    assertEquals(
        Map.of(TrecFormat.token(" q"), Map.of("é", 2)),
        Qrels.read(Source.of("q", saved), new Notes()).grades());
  }
}

package io.kindred.eval.experiment.graphs.leaderboard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.baseline.Gin;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.Journal;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaderboardTest {
  @TempDir Path scratch;

  @Test
  void theQuickSizeScoresAnEncoderAndResumesFromItsJournal() throws IOException {
    Path data = TestData.path("graphs/tu/AIDS").resolve("../../..").normalize();
    Experiment.Settings settings =
        new Experiment.Settings(data, scratch, 1, true, Progress.NONE, new Journal(scratch));
    Leaderboard leaderboard = new Leaderboard(List.of(new Gin()));
    ResultTable board = leaderboard.run(settings).get(0);

    assertTrue(board.number("gin", "edit NDCG@10") > 0.3, board.toMarkdown());
    assertTrue(board.number("gin", "directed MAP") > 0.25, board.toMarkdown());
    assertEquals(1, board.number("gin", "containment steps"));
    assertEquals(board.rows(), leaderboard.run(settings).get(0).rows());
  }
}

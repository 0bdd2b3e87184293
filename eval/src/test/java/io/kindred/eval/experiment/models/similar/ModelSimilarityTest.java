package io.kindred.eval.experiment.models.similar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelSimilarityTest {
  @Test
  void theIndexFollowsTheExactScoresAndBeatsRawWeights(@TempDir Path scratch) throws IOException {
    ResultTable table =
        new ModelSimilarity()
            .run(new Experiment.Settings(scratch, scratch, 1, true, Progress.NONE))
            .get(0);
    String adapters = "Adapters: first hit";
    double index = table.number("similar, no labels", adapters);
    assertEquals(table.number("exact cosine of B·A", adapters), index, 0.2, table.toMarkdown());
    assertTrue(index > table.number("cosine of raw weights", adapters), table.toMarkdown());
    for (String column : List.of("Fine-tunes: first hit", "Detectors: MAP")) {
      assertTrue(table.number("similar, no labels", column) > 0, table.toMarkdown());
    }
  }
}

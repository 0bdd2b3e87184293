package io.kindred.index;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.tensor.nd4j.Nd4jBackend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BulkEmbeddingTest {
  @TempDir Path folder;

  @Test
  void aBatchIsCopiedBackOnceAndLosesNoRecord() throws IOException {
    Stream<String> chains = IntStream.range(1, 30).mapToObj(n -> "C".repeat(n) + "O chain" + n);
    Path file =
        Files.write(
            folder.resolve("a.smi"), Stream.concat(Stream.of("C1CC broken"), chains).toList());
    try (KindredCollection collection = KindredCollection.openOrCreate(folder.resolve("c"))) {
      Path encoder = folder.resolve("gated.kenc");
      TrainedEncoder.train(TrainingRequest.of(file).encoder("gated").steps(0).build())
          .save(encoder);
      collection.index(IndexRequest.of().kind(Kind.GRAPHS).encoder(encoder).build());
      long before = Nd4jBackend.downloads();
      IndexSummary summary =
          collection.index(IndexRequest.of(file).backend("nd4j").train(false).build());

      assertEquals(1, Nd4jBackend.downloads() - before);
      assertEquals(29, summary.added());
      assertEquals(1, summary.rejected());
      SearchRequest similar = SearchRequest.of(Query.smiles("CCCCCO")).mode(Mode.SIMILAR).build();
      assertEquals("chain5", collection.search(similar).hits().get(0).id());
    }
  }
}

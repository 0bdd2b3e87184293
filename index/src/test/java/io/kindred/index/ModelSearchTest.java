package io.kindred.index;

import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelSearchTest {
  @TempDir Path temporary;

  @Test
  void aDisguisedFineTuneFindsItsParentAfterTheFilesAreGone() throws IOException {
    Path suspect = LineageDemo.write(temporary);
    Path models = temporary.resolve("models");
    byte[] parent = Files.readAllBytes(models.resolve(LineageDemo.PARENT));
    Files.write(models.resolve("cut.safetensors"), Arrays.copyOf(parent, parent.length / 2));
    Files.writeString(
        models.resolve("lfs.pt"),
        "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n");
    SafetensorsWriter.write(
        models.resolve("nan.safetensors"),
        List.of(new ArrayTensor("w", new long[] {1, 2}, new float[] {1, Float.NaN})),
        Map.of());
    Files.writeString(models.resolve("notes.txt"), "Some models.");
    try (KindredCollection collection = KindredCollection.openOrCreate(temporary.resolve("c"))) {
      IndexSummary summary = collection.index(IndexRequest.of(models).build());
      assertEquals(Kind.MODELS, collection.kind());
      assertEquals(
          List.of(6L, 3L, 1L), List.of(summary.added(), summary.rejected(), summary.passedOver()));
      assertTrue(summary.errors().get(1).reason().contains("LFS"));
      assertTrue(summary.errors().get(2).reason().contains("NaN"));
      IOUtils.rm(models);

      Hit hit = collection.search(SearchRequest.of(Query.file(suspect)).build()).hits().get(0);
      assertEquals(LineageDemo.PARENT, hit.id());
      assertEquals(Relation.Verdict.RELATED, hit.relation().orElseThrow().verdict());
      assertEquals(
          List.of(),
          ids(collection, SearchRequest.of(Query.file(suspect)).filter("parameters < 10")));

      collection.index(IndexRequest.of().file("again.bin", parent).build());
      SearchResult twins = collection.search(SearchRequest.of(Query.file("q", parent)).build());
      assertEquals(List.of("again.bin", LineageDemo.PARENT), ids(twins));
      assertEquals(
          Relation.Verdict.IDENTICAL, twins.hits().get(0).relation().orElseThrow().verdict());

      for (SearchRequest.Builder wrong :
          List.of(
              SearchRequest.of(Query.smiles("CC")),
              SearchRequest.of(Query.file(suspect)).mode(Mode.EDIT))) {
        assertThrows(InvalidRequestException.class, () -> ids(collection, wrong));
      }
    }
  }
}

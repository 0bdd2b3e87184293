package io.kindred.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.nnformer.OnnxEncoder;
import io.kindred.storage.ByteSink;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class ArchitectureSearchTest {
  @TempDir Path temporary;

  private static byte[] field(int number, byte[]... parts) {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(content::writeBytes);
    ByteSink header = new ByteSink(8);
    header.writeVarLong(number << 3 | 2);
    header.writeVarLong(content.size());
    ByteArrayOutputStream field = new ByteArrayOutputStream();
    field.writeBytes(header.toArray());
    field.writeBytes(content.toByteArray());
    return field.toByteArray();
  }

  private static byte[] text(int number, String value) {
    return field(number, value.getBytes(UTF_8));
  }

  /** An ONNX model of a chain of operations, with one matrix of seeded weights. */
  private static byte[] onnx(long seed, String... operations) {
    ByteBuffer values = ByteBuffer.allocate(4 * 64).order(ByteOrder.LITTLE_ENDIAN);
    new Random(seed).doubles(64).forEach(value -> values.putFloat((float) value - 0.5f));
    byte[] shapeAndType = {0x08, 8, 0x08, 8, 0x10, 1};
    List<byte[]> graph = new ArrayList<>();
    graph.add(field(5, shapeAndType, text(8, "w"), field(9, values.array())));
    for (int i = 0; i < operations.length; i++) {
      graph.add(field(1, text(1, "t" + i), text(2, "t" + (i + 1)), text(4, operations[i])));
    }
    ByteArrayOutputStream model = new ByteArrayOutputStream();
    model.writeBytes(new byte[] {0x08, 7});
    model.writeBytes(field(7, graph.toArray(byte[][]::new)));
    return model.toByteArray();
  }

  private static List<String> ids(KindredCollection collection, Query query, Mode mode)
      throws IOException {
    return TestCollections.ids(collection, SearchRequest.of(query).mode(mode));
  }

  private static void assertRefused(String cause, Executable search) {
    String message = assertThrows(KindredException.class, search).getMessage();
    assertTrue(String.valueOf(message).contains(cause), message);
  }

  @Test
  void onnxModelsAreFoundByTheirOperationsAndOthersByLineage() throws IOException {
    Path weights = temporary.resolve("weights.safetensors");
    SafetensorsWriter.write(
        weights,
        List.of(new ArrayTensor("w", new long[] {2, 2}, new float[] {1, 2, 3, 5})),
        Map.of());
    Query query = Query.file("query.onnx", onnx(9, "Conv", "Relu", "Conv", "Relu", "Gemm"));
    try (KindredCollection collection = KindredCollection.openOrCreate(temporary.resolve("c"))) {
      collection.index(IndexRequest.of().file("weights", Files.readAllBytes(weights)).build());
      assertRefused("add ONNX files", () -> ids(collection, query, Mode.ARCHITECTURE));

      collection.index(
          IndexRequest.of()
              .file("twin", onnx(1, "Conv", "Relu", "Conv", "Relu", "Gemm"))
              .file("near", onnx(2, "Conv", "Relu", "Conv", "Tanh", "Gemm"))
              .file("far", onnx(3, "MatMul", "Add", "Sigmoid", "MatMul", "Add"))
              .build());
      List<String> order = List.of("twin", "near", "far");
      assertEquals(order, ids(collection, query, Mode.ARCHITECTURE));
      assertEquals(List.of("weights"), ids(collection, Query.file(weights), Mode.LINEAGE));
      assertRefused(
          "only an ONNX file", () -> ids(collection, Query.file(weights), Mode.ARCHITECTURE));
      assertRefused(
          "only an ONNX file", () -> ids(collection, Query.id("weights"), Mode.ARCHITECTURE));
      assertRefused(
          "serves the mode architecture",
          () ->
              TestCollections.ids(
                  collection, SearchRequest.of(query).mode(Mode.SIMILAR).encoder("architecture")));

      // The uploads are gone, so a new encoder and the HNSW graph work from the stored operations.
      Path own = Files.write(temporary.resolve("own.kenc"), OnnxEncoder.seeded().toBytes());
      collection.index(IndexRequest.of().encoder(own).hnsw(true).build());
      SearchResult byName =
          collection.search(SearchRequest.of(Query.id("twin")).encoder("own").build());
      assertEquals(Mode.ARCHITECTURE, byName.mode());
      assertEquals(order, TestCollections.ids(byName));
      assertEquals(0, byName.hits().get(0).distance());
    }
  }
}

package io.kindred.storage.checkpoint;

import static io.kindred.storage.checkpoint.Fixtures.concat;
import static io.kindred.storage.checkpoint.Fixtures.int64;
import static io.kindred.storage.checkpoint.Fixtures.latin1;
import static io.kindred.storage.checkpoint.Fixtures.legacyTorch;
import static io.kindred.storage.checkpoint.Fixtures.safetensors;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each kind of bad file gets a message that names its cause. */
class BadInputTest {
  private static final String CLAIMS_MORE = "claims more than the file holds";
  private static final String LFS =
      "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n";

  @TempDir Path folder;

  @Test
  void failedDownloadsAreRecognisedByTheirNames() throws IOException {
    for (String name : List.of("a.safetensors", "pytorch_model.bin", "0.1_state", "A.ONNX")) {
      assertTrue(CheckpointFiles.recognises(Files.writeString(folder.resolve(name), LFS)), name);
    }
    assertRefused(latin1(LFS), "Git LFS pointer");
    assertRefused(latin1("<!DOCTYPE html><html><body>Not Found</body></html>"), "web page");
    assertRefused(new byte[0], "empty");
    Fixtures.assertRefused(folder.resolve("absent.pt"), "no such file");
  }

  @Test
  void otherFilesAreNotRecognised() throws IOException {
    Map<String, byte[]> files =
        Map.of(
            "drugs.sdf", latin1(LFS),
            "graph.json", latin1("{\"id\":\"g1\",\"nodes\":[],\"edges\":[]}"),
            "nested.json", latin1("{\"graph\":{\"nodes\":[]}}"),
            "README.md", latin1("GGUF files and a \"weight_map\": {} are described here"),
            "empty.txt", new byte[0],
            "graphs.zip", Fixtures.zip("MUTAG/MUTAG_A.txt", latin1("1, 2\n")),
            "site.pth", latin1("/usr/lib/python3/dist-packages/some/package\n"));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = Files.write(folder.resolve(file.getKey()), file.getValue());
      assertFalse(CheckpointFiles.recognises(path), file.getKey());
    }
  }

  @Test
  void headersMayNotClaimMoreThanTheFileHolds() throws IOException {
    assertRefused(concat(int64(1L << 60), latin1("{\"a\":{}}")), CLAIMS_MORE);
    assertRefused(concat(int64(-1), latin1("{\"a\":{}}")), CLAIMS_MORE);
    assertRefused(oneTensor("[1000]", 4000), CLAIMS_MORE);
    assertRefused(oneTensor("[1000]", 4), CLAIMS_MORE);
    assertRefused(concat(latin1("GGUF\3\0\0\0"), int64(1L << 40), int64(0)), CLAIMS_MORE);
    assertRefused(legacyTorch("X\377\377\377\177."), CLAIMS_MORE);
    assertRefused(npy("(1000000, 1000000)", 4), CLAIMS_MORE);
  }

  @Test
  void aViewMayNotRepeatOneValueWithoutEnd() throws IOException {
    String storage = "(U\7storagectorch\nFloatStorage\nU\1kU\3cpuK\1tQ";
    String tensor = "ctorch._utils\n_rebuild_tensor\n(" + storage + "K\0(J\0\0\0\177t(K\0ttR.";
    byte[] keysAndData = concat(latin1("U\1k\205."), int64(1), new byte[4]);
    byte[] pickles = legacyTorch(tensor);
    assertRefused(concat(Arrays.copyOf(pickles, pickles.length - 2), keysAndData), CLAIMS_MORE);
  }

  @Test
  void absurdShapesAreRefused() throws IOException {
    assertRefused(oneTensor("[4294967296,4294967296]", 0), "impossible shape");
    assertRefused(oneTensor("[-1,-1]", 4), "impossible shape");
    assertRefused(oneTensor("[" + "1,".repeat(99) + "1]", 4), "100 axes");
    assertRefused(npy("(99999999999999999999,)", 4), "impossible shape");
  }

  @Test
  void absurdNestingIsRefused() throws IOException {
    assertRefused(safetensors("{'a':" + "[".repeat(100_000), new byte[0]), "deeply nested");
    assertRefused(legacyTorch("N" + "\205".repeat(100_000) + "."), "deeply nested");
    assertRefused(legacyTorch("]".repeat(2_000_000) + "."), "too large");
    byte[] graph = new byte[0];
    for (int depth = 0; depth < 100; depth++) {
      graph = Fixtures.field(1, Fixtures.field(5, Fixtures.field(6, graph)));
    }
    assertRefused(concat(latin1("\10\10"), Fixtures.field(7, graph)), "deeply nested");
    byte[] arrays = latin1("\11\0\0\0\1\0\0\0\0\0\0\0".repeat(1000));
    byte[] gguf = concat(latin1("GGUF\3\0\0\0"), int64(0), int64(1), int64(0), latin1("\11\0\0\0"));
    assertRefused(concat(gguf, arrays), "deeply nested");
  }

  @Test
  void sharedAndCyclicPicklesAreWalkedOnce() throws IOException {
    assertRefused(legacyTorch("]" + "2\206".repeat(80) + "."), "no tensors");
    assertRefused(legacyTorch("]2a."), "no tensors");
    assertRefused(legacyTorch("cno.such\nmodule\n)R."), "no tensors");
  }

  @Test
  void circularHdf5RecordsAreRefused() throws IOException {
    byte[] file = Files.readAllBytes(Fixtures.path("ordered.h5"));
    int tree = new String(file, ISO_8859_1).indexOf("TREE");
    // The root group's B-tree becomes an inner node whose first child is itself.
    file[tree + 5] = 1;
    System.arraycopy(int64(tree), 0, file, tree + 32, Long.BYTES);
    assertRefused(file, "circular");
  }

  @Test
  void flattenedOptimizerStateIsNoModel() {
    StoredTensor moment = Fixtures.counting("state.0.exp_avg", 2);
    StoredTensor step = Fixtures.counting("state.0.step");
    Fixtures.assertRefused(
        Fixtures.model(folder.resolve("alone"), moment, step), "optimizer state");
    Path both = Fixtures.model(folder.resolve("both"), Fixtures.counting("w", 2), moment, step);
    try (Checkpoint checkpoint = CheckpointFiles.open(both)) {
      assertEquals(List.of("w"), Fixtures.names(checkpoint));
    }
  }

  @Test
  void nanWeightsOpen() {
    StoredTensor nan = new ArrayTensor("w", new long[] {1}, new float[] {Float.NaN});
    try (Checkpoint checkpoint = CheckpointFiles.open(Fixtures.model(folder.resolve("m"), nan))) {
      assertEquals(Double.NaN, CheckpointSummary.of(checkpoint).sumAbs());
    }
  }

  private static byte[] oneTensor(String shape, int end) {
    String header = "{'w':{'dtype':'F32','shape':%s,'data_offsets':[0,%d]}}".formatted(shape, end);
    return safetensors(header, new byte[4]);
  }

  static byte[] npy(String shape, int dataBytes) {
    String header = "{'descr': '<f4', 'fortran_order': False, 'shape': " + shape + ", }\n";
    return concat(
        latin1("\223NUMPY\1\0" + (char) header.length() + "\0" + header), new byte[dataBytes]);
  }

  private void assertRefused(byte[] content, String cause) throws IOException {
    Path file = Files.write(Files.createTempFile(folder, "bad", ".ckpt"), content);
    assertTrue(CheckpointFiles.recognises(file), cause);
    Fixtures.assertRefused(file, cause);
  }
}

package io.kindred.index.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.fingerprint.Basis;
import io.kindred.embedders.fingerprint.Fingerprint;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.remote.Call;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stored forms from outside, whose checksums hold though Kindred did not write them. */
class ForgedFormsTest {
  @TempDir Path folder;

  private void assertRefused(Kind kind, ObjectNode stored, String cause) throws IOException {
    byte[] dump = StoredSeeds.dumpOf(kind, stored);
    List<InputException> rejected = new ArrayList<>();
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      collection.index(
          IndexRequest.of().file("a.jsonl", dump).train(false).onRejected(rejected::add).build());
    } catch (KindredException nothingStored) {
      assertEquals(1, rejected.size(), nothingStored.getMessage());
    }
    InputException e = rejected.get(0);
    assertEquals("a.jsonl:1", e.place());
    assertTrue(e.reason().startsWith("this item is damaged: "), e.reason());
    assertTrue(e.reason().contains(cause), e.reason());
  }

  private static ObjectNode stored(String form, byte[] bytes) {
    return JsonNodeFactory.instance.objectNode().put(form, bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "04 ffffffff03 00 00, more nodes",
    "04 01 ffffffff03 00, more arcs",
    "04 01 00 ffffffff01, more labels",
    "04 02 00 00 0000 000100, out of order",
    "04 01 00, do not fit",
    "44 01 01 00 00 00 0000 ffffffff03, do not fit",
    "44 01 01 00 00 00 0000 01 09, do not fit",
    "44 02 01 00 00 00 0000 f0ffffff07, do not fit",
    "44 02 02 00 00 0000 000000 04 00000000, 1 features for 2 nodes"
  })
  void aGraphCannotClaimMoreThanItHolds(String hex, String cause) throws IOException {
    byte[] graph = HexFormat.of().parseHex(hex.replace(" ", ""));
    assertRefused(Kind.GRAPHS, stored("graph", graph), cause);
  }

  /** Once stored, it would fail every search that compares it. */
  @ParameterizedTest
  @CsvSource({"9, 5, 5 values", "1, 4096, 1 words"})
  void aFingerprintMustHaveItsSize(int words, int values, String cause) throws IOException {
    Signature signature = new Signature(Basis.WEIGHTS, 1, "", new long[words]);
    Fingerprints model =
        new Fingerprints(List.of(new Fingerprint(signature, new float[values])), "");
    assertRefused(Kind.MODELS, stored("fingerprints", model.toBytes()).put("sketch", ""), cause);
  }

  @Test
  void aShortFingerprintOfOutputsCountsAsPadded() {
    Signature family = new Signature(Basis.OUTPUTS, 1, "", new long[0]);
    Fingerprint cut = new Fingerprint(family, new float[] {3});
    assertEquals(0.6, new Fingerprint(family, new float[] {3, 4}).cosine(cut, new float[2]), 1e-9);
    assertArrayEquals(new float[] {1, 0}, cut.direction(new float[2]));
  }

  @Test
  void aSketchMustFitItsTensors() throws IOException {
    byte[] sketch = ModelSketch.of(StoredSeeds.model(0)).toBytes();
    // The last mention of a name is its trace's, where a role and the number of rows follow.
    int rows = new String(sketch, ISO_8859_1).lastIndexOf("0.weight") + "0.weight".length() + 1;
    Seed seed =
        StoredSeeds.checked(
            sketch, bytes -> assertRefused(Kind.MODELS, stored("sketch", bytes), "tensor's shape"));
    ByteBuffer.wrap(seed.content()).putLong(rows, 0);
    seed.reader().read(seed.content());
  }

  @ParameterizedTest
  @CsvSource({
    "ws-kan-1.encoder, kan.grid, 1000000000, grid",
    "ws-kan-1.encoder, kan.degree, 1000000000, degree",
    "inr2array-1.encoder, siren, 1000000000, siren",
    "tokens-1.*, width, 1000000000, width",
    "tokens-1.*, width, 0, width"
  })
  void anEncodersSizesMustBeThoseOfATraining(String fixture, String setting, long size, String name)
      throws IOException {
    EncoderFile sound =
        EncoderFile.read(Files.readAllBytes(FileSeeds.fixtures("embedders", fixture).get(0)), "a");
    Metadata settings = sound.settings().with(Metadata.of(Map.of(setting, size)));
    byte[] forged =
        new EncoderFile(
                sound.architecture(), sound.task(), settings, sound.provenance(), sound.arrays())
            .toBytes();
    InputException e = assertThrows(InputException.class, () -> Encoders.read(forged, "a.kenc"));
    assertTrue(e.reason().contains(name + " must be a whole number from"), e.getMessage());
  }

  @Test
  void aMessageThatEndsEarlyIsDamaged() {
    MessageWriter out = new MessageWriter();
    out.writeString("Survey");
    out.writeInt(Integer.MAX_VALUE / 2);
    InputException e =
        assertThrows(InputException.class, () -> MessageReader.read(out.toBytes(), Call::read));
    assertEquals("the message: it is damaged: its parts do not fit together", e.getMessage());
  }
}

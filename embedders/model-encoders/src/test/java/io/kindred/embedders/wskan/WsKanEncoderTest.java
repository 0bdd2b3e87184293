package io.kindred.embedders.wskan;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanCheckpoints;
import io.kindred.embedders.kan.RandomKans;
import io.kindred.embedders.shapkan.EdgePruning;
import io.kindred.embedders.weightspace.ModelEncoderContract;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WsKanEncoderTest {
  private static final TrainingSettings SMALL =
      TrainingSettings.seeded(1)
          .withBackend("simd")
          .withOption("hidden", 12)
          .withOption("layers", 2);

  private final Random random = new Random(8);

  /**
   * A KAN whose first layer is as loud as its label says, and whose first hidden neuron is ignored.
   */
  private Kan loud(double gain, int hidden) {
    return RandomKans.curvy(random, 2, hidden, 1)
        .withEdges((at, edge) -> edge.times(at.layer() == 0 ? gain : at.input() == 0 ? 1e-5 : 1));
  }

  private List<LabelledModel> models(int count) {
    List<LabelledModel> models = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double gain = 0.2 + 2 * random.nextDouble();
      Kan kan = loud(gain, 3 + i % 2);
      Metadata labels = Metadata.of(Map.of("gain", gain, "volume", gain > 1.2 ? "high" : "low"));
      models.add(new LabelledModel("m" + i, () -> RandomKans.asPykan(kan), labels));
    }
    return models;
  }

  private static double number(Metadata metadata, String name) {
    return ((Number) requireNonNull(metadata.asMap().get(name), name)).doubleValue();
  }

  private static WsKanEncoder fixture() throws IOException {
    return (WsKanEncoder) Encoders.read(kanFixture("ws-kan-1.encoder"), "fixture");
  }

  /** They may lie in the jar of another module's tests. */
  private static byte[] kanFixture(String name) throws IOException {
    try (InputStream in = RandomKans.class.getResourceAsStream("fixtures/" + name)) {
      return in.readAllBytes();
    }
  }

  @Test
  void itLearnsLabelsAndAMaskThatNeedsTheGraph() {
    WsKanEncoder encoder =
        new WsKanType().train(models(60), SMALL.withSteps(500).withOption("rate", 0.01));
    assertTrue(
        number(encoder.provenance(), "validation.gain.r2") > 0.6, encoder.provenance().toString());
    assertTrue(
        number(encoder.provenance(), "validation.mask.auc") > 0.95,
        encoder.provenance().toString());

    Kan unseen = loud(2, 5);
    Metadata predictions = encoder.encode(RandomKans.asPykan(unseen)).predictions();
    assertEquals("high", predictions.asMap().get("predicted.volume"));
    assertEquals(2, number(predictions, "predicted.gain"), 0.5);
    // The edges into the ignored neuron look like any others; only its outgoing edge betrays them.
    Kan shrunk = EdgePruning.shrink(EdgePruning.mask(unseen, encoder.keep(unseen, "unseen"))).kan();
    assertEquals(List.of(2, 4, 1), shrunk.widths());
    assertFalse(encoder.keep(unseen, "unseen").get(0));
  }

  @Nested
  class Contract extends ModelEncoderContract<WsKanEncoder> {
    private final List<LabelledModel> models = models(12);
    private final Kan unseen = loud(1, 3);

    @Override
    protected WsKanType type() {
      return new WsKanType();
    }

    @Override
    protected WsKanEncoder train(TrainingSettings settings) {
      return type().train(models, settings.withOption("hidden", 4).withOption("layers", 1));
    }

    @Override
    protected float[] outputs(Encoder<?> trained) {
      Metadata predictions = trained.encodeAny(RandomKans.asPykan(unseen)).predictions();
      return new float[] {(float) number(predictions, "predicted.gain")};
    }
  }

  @Test
  void bothBackEndsTrainAlike() {
    List<LabelledModel> models = models(6);
    TrainingSettings brief = SMALL.withSteps(3);
    WsKanEncoder simd = new WsKanType().train(models, brief);

    WsKanEncoder auto = new WsKanType().train(models, brief.withBackend("auto"));
    assertEquals("nd4j", auto.provenance().asMap().get("backend"));
    Checkpoint query = RandomKans.asPykan(loud(1, 3));
    assertEquals(
        number(simd.encode(query).predictions(), "predicted.gain"),
        number(auto.encode(query).predictions(), "predicted.gain"),
        1e-2);
  }

  @Test
  void eitherHeadCanStandAlone() {
    Kan kan = loud(1, 3);
    List<LabelledModel> bare =
        models(4).stream().map(m -> new LabelledModel(m.id(), m.opener(), Metadata.EMPTY)).toList();
    WsKanEncoder maskOnly = new WsKanType().train(bare, SMALL.withSteps(1));
    assertEquals(
        Set.of("predicted.mask.kept", "refit.residual"),
        maskOnly.encode(RandomKans.asPykan(kan)).predictions().asMap().keySet());
    TrainingSettings noMask = SMALL.withSteps(1).withOption("mask", false);
    WsKanEncoder labelsOnly = new WsKanType().train(models(4), noMask);
    assertTrue(
        assertThrows(KindredException.class, () -> labelsOnly.keep(kan, "kan"))
            .getMessage()
            .contains("no mask head"));
    assertThrows(KindredException.class, () -> new WsKanType().train(bare, noMask));
  }

  @Test
  void bothFileLayoutsGiveOneEncoding() throws IOException {
    Kan kan = loud(1, 4);
    Encoder.Encoding pykan = fixture().encode(RandomKans.asPykan(kan));
    Encoder.Encoding efficient = fixture().encode(RandomKans.asEfficientKan(kan));
    assertArrayEquals(pykan.coordinates().levels(), efficient.coordinates().levels());
    assertEquals(pykan.predictions(), efficient.predictions());
  }

  @Test
  void whatDoesNotFitIsRefusedWithTheReason() throws IOException {
    WsKanEncoder encoder = fixture();
    Function<Kan, String> reason =
        kan ->
            assertThrows(InputException.class, () -> encoder.encode(RandomKans.asPykan(kan)))
                .getMessage();
    assertEquals(
        "kan_state: it is a KAN of widths [2, 3, 3, 1], and this encoder takes [2, any, 1]",
        reason.apply(RandomKans.curvy(random, 2, 3, 3, 1)));
    assertTrue(reason.apply(RandomKans.withEveryFeature(random)).contains("multiplication nodes"));
    assertTrue(reason.apply(loud(3e38, 3)).matches(".*(too large|infinite).*"));
  }

  @Test
  void theStoredFormOfVersionOneKeepsItsMeaning(@TempDir Path copies) throws IOException {
    WsKanEncoder encoder = fixture();
    try (Checkpoint checkpoint =
        CheckpointFiles.open(
            Files.write(copies.resolve("plain_state"), kanFixture("plain_state")))) {
      Encoder.Encoding encoding = encoder.encode(checkpoint);
      assertEquals(1.764019, number(encoding.predictions(), "predicted.gain"), 1e-4);
      assertArrayEquals(
          new byte[] {64, 70, 63, 58, 68, 41, 75, 66}, encoding.coordinates().levels());
      assertEquals(
          "{0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11}",
          encoder.keep(KanCheckpoints.read(checkpoint), "plain").toString());
    }
  }
}

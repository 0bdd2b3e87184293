package io.kindred.embedders.mvprobe;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.weightspace.ModelEncoderContract;
import io.kindred.embedders.zoo.ZooMember;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MvProbeTest {
  private static final TrainingSettings SMALL =
      TrainingSettings.seeded(1)
          .withBackend("simd")
          .withSteps(80)
          .withOption("rate", 0.01)
          .withOption("validation", 0.3)
          .withOption("probes", 3)
          .withOption("projection", 4)
          .withOption("embedding", 4);

  private static MvProbeEncoder encoder;

  @TempDir Path folder;

  @BeforeAll
  static void train() {
    encoder = new MvProbe().train(zoo(), SMALL);
  }

  /** Even models are cats and odd ones dogs; only the kernel {@code b} and the head show which. */
  private static Checkpoint model(int number) {
    Random noise = new Random(1000L * number);
    return Checkpoint.of(
        "model" + number,
        List.of(
            tensor("a.weight", 1, 0, noise, 6, 8),
            tensor("b.weight", 2, number % 2 * 0.4, noise, 6, 2, 2, 2),
            tensor("head.weight", 3, number % 2, noise, 2, 6)));
  }

  private static ArrayTensor tensor(
      String name, long base, double shift, Random noise, long... shape) {
    Random shared = new Random(base);
    float[] values = new float[(int) Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float)
              (shared.nextGaussian() + shift * shared.nextGaussian() + 0.05 * noise.nextGaussian());
    }
    return new ArrayTensor(name, shape, values);
  }

  private static List<LabelledModel> zoo() {
    return IntStream.range(0, 40)
        .mapToObj(
            i ->
                new LabelledModel(
                    "model" + i,
                    () -> model(i),
                    Metadata.of(Map.of("pet", i % 2 == 0 ? "cat" : "dog"))))
        .toList();
  }

  @Test
  void sweepsToTheTellingLayerAndPredictsUnseenModels() {
    Map<String, Object> provenance = encoder.provenance().asMap();
    assertEquals("b.weight", provenance.get("layer"));
    assertTrue(provenance.containsKey("sweep.a.weight"));
    assertFalse(provenance.containsKey("sweep.head.weight"));
    Encoder.Encoding cat = encoder.encode(model(100));
    Encoder.Encoding dog = encoder.encode(model(101));
    assertEquals("cat", cat.predictions().asMap().get("predicted.pet"));
    assertEquals("dog", dog.predictions().asMap().get("predicted.pet"));
    assertTrue(distance(cat, encoder.encode(model(102))) < distance(cat, dog) / 3);
  }

  private static double distance(Encoder.Encoding query, Encoder.Encoding item) {
    byte[] levels = item.coordinates().levels();
    return query.coordinates().distanceTo(levels, 0, levels.length, CoordinateCost.EQUAL);
  }

  @Nested
  class Contract extends ModelEncoderContract<MvProbeEncoder> {
    @Override
    protected MvProbe type() {
      return new MvProbe();
    }

    @Override
    protected MvProbeEncoder train(TrainingSettings settings) {
      return type().train(zoo().subList(0, 12), settings.withOption("probes", 3));
    }

    @Override
    protected float[] outputs(Encoder<?> trained) {
      return ((MvProbeEncoder) trained).read(model(100)).embedding();
    }
  }

  @Test
  void bothBackEndsTrainAlike() {
    TrainingSettings brief = SMALL.withSteps(4).withOption("layer", "b.weight");
    MvProbeEncoder onNd4j = new MvProbe().train(zoo(), brief.withBackend("auto"));
    assertEquals("nd4j", onNd4j.provenance().asMap().get("backend"));
    assertArrayEquals(
        new MvProbe().train(zoo(), brief).read(model(100)).embedding(),
        onNd4j.read(model(100)).embedding(),
        1e-3f);
  }

  @Test
  void aFileOfVersionOneStillMeansTheSame() throws IOException {
    try (InputStream fixture =
        MvProbeTest.class.getResourceAsStream("fixtures/version-1.encoder")) {
      MvProbeEncoder stored = (MvProbeEncoder) Encoders.read(fixture.readAllBytes(), "fixture");
      assertArrayEquals(
          new float[] {-3.6596155f, -4.089869f, 3.0546386f, 4.0323553f},
          stored.read(model(101)).embedding(),
          1e-4f);
      Encoder.Encoding dog = stored.encode(model(101));
      assertArrayEquals(new byte[] {4, 5, 110, 122}, dog.coordinates().levels());
      assertEquals("dog", dog.predictions().asMap().get("predicted.pet"));
    }
  }

  @Test
  void aFileOfVersionTwoStillMeansTheSame() throws IOException {
    try (InputStream fixture =
        MvProbeTest.class.getResourceAsStream("fixtures/version-2.encoder")) {
      MvProbeEncoder stored = (MvProbeEncoder) Encoders.read(fixture.readAllBytes(), "fixture");
      assertArrayEquals(
          new float[] {0.5205159f, 0.5192908f, -0.44827548f, -0.50837904f},
          stored.read(model(100)).embedding(),
          1e-4f);
    }
  }

  @Test
  void byDefaultItSeesTheChangeFromTheMeanAndThePapersFormSeesTheMatrix() {
    float[] mean = encoder.file().array("centre").values();
    MvProbeEncoder paper =
        new MvProbe()
            .train(
                zoo(),
                SMALL
                    .withOption("layer", "b.weight")
                    .withOption("centre", false)
                    .withOption("normalise", false));
    float[] values = model(100).tensor("b.weight").orElseThrow().toFloats();
    Function<IntToDoubleFunction, Checkpoint> changed =
        value ->
            Checkpoint.of(
                "changed",
                List.of(
                    new ArrayTensor(
                        "b.weight",
                        new long[] {6, 2, 2, 2},
                        Weights.generate(value, values.length).toFloats())));
    float[] usual = encoder.read(model(100)).embedding();
    assertArrayEquals(
        usual,
        encoder.read(changed.apply(i -> mean[i] + 3 * (values[i] - mean[i]))).embedding(),
        1e-3f);
    assertEquals(1, IntStream.range(0, 4).mapToDouble(i -> usual[i] * usual[i]).sum(), 1e-5);
    assertArrayEquals(
        paper.read(model(100)).embedding(),
        paper.read(changed.apply(i -> 3 * values[i])).embedding(),
        1e-3f);
  }

  @Test
  void refusesCheckpointsThatDoNotFit() {
    Random noise = new Random(1);
    assertRefused(
        "mvprobe reads 'b.weight' (6 x 8), but it has no such tensor",
        tensor("c", 2, 0, noise, 6, 8));
    assertRefused("but here it is 8 x 6", tensor("b.weight", 2, 0, noise, 8, 6));
    assertRefused("but here it is f32 [48]", tensor("b.weight", 2, 0, noise, 48));
    assertRefused(
        "no fine-tune of this mvprobe encoder's base", tensor("b.weight", 77, 0, noise, 6, 8));
    assertRefused(
        "its tensor 'b.weight' holds NaN", tensor("b.weight", 2, Double.NaN, noise, 6, 8));
  }

  private static void assertRefused(String cause, ArrayTensor tensor) {
    InputException refusal =
        assertThrows(
            InputException.class, () -> encoder.encode(Checkpoint.of("odd.pt", List.of(tensor))));
    assertEquals("odd.pt", refusal.place());
    assertTrue(refusal.reason().contains(cause), refusal.reason());
  }

  @Test
  void refusesAdaptersOfAnotherBase() {
    BaseModel base =
        BaseModel.of(List.of(adapterOf("org/tiny-gpt"), adapterOf("/models/tiny-gpt/")));
    assertEquals(
        "it adapts 'bert', but this mvprobe encoder is for adapters of 'tiny-gpt'",
        assertThrows(InputException.class, () -> base.require(adapterOf("org/bert"))).reason());
  }

  private static BaseModel.Trace adapterOf(String base) {
    ZooMember member =
        new ZooMember(List.of(), Map.of("base_model_name_or_path", base), Metadata.EMPTY);
    return BaseModel.Trace.of(
        member.checkpoint(base), new WeightMatrix(1, 1, 1, new float[1], new float[1]));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "layer|c.weight|no layer 'c.weight', but a.weight, b.weight, head.weight",
        "branches|diagonal|there is no branch 'diagonal'",
        "probs|4|has no option 'probs'",
        "validation|1|must be less than 1",
        "network|relu|which 'b.weight' breaks"
      })
  void refusesWrongOptions(String option, String value, String cause) {
    assertTrainingFails(cause, SMALL.withOption(option, value));
  }

  @Test
  void classVectorsLetItPredictAClassThatNoLabelHad() throws IOException {
    Path vectors =
        Files.writeString(folder.resolve("vectors.csv"), "\uFEFFcat,1,0\r\ndog,0,1\nwolf,0,1\n");
    TrainingSettings zeroShot =
        SMALL.withOption("class-vectors", vectors).withOption("layer", "b.weight");
    MvProbeEncoder trained = new MvProbe().train(zoo(), zeroShot);
    assertEquals(List.of("cat", "dog", "wolf"), trained.targets().soleClasses());
    float[] logits = trained.read(model(101)).outputs();
    assertEquals(logits[1], logits[2]);
    assertTrue(logits[2] > logits[0]);
    Files.writeString(vectors, "cat,1,0\ndog,0\n");
    assertTrainingFails("vectors.csv:2: expected a class and 2 numbers, not 1", zeroShot);
    Files.writeString(vectors, "cat,1,0\n");
    assertTrainingFails("no line for the class 'dog'", zeroShot);
  }

  private static void assertTrainingFails(String cause, TrainingSettings settings) {
    String message =
        assertThrows(KindredException.class, () -> new MvProbe().train(zoo(), settings))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }
}

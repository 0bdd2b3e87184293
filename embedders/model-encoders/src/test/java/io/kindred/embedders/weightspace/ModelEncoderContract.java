package io.kindred.embedders.weightspace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.tensor.Device;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.Checkpoint;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * What holds for every model encoder that trains a network. Each has a test that extends this.
 *
 * @param <E> its trained encoders
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ModelEncoderContract<E extends Encoder<Checkpoint>> {
  private static final TrainingSettings BRIEF =
      TrainingSettings.seeded(1).withBackend("simd").withOption("batch", 6).withSteps(3);

  private @Nullable E trained;

  protected abstract ModelEncoderType type();

  /** Trains a tiny encoder, always on the same 12 models. */
  protected abstract E train(TrainingSettings settings);

  /** What an encoder computes, before any rounding, for one model that it was not trained on. */
  protected abstract float[] outputs(Encoder<?> encoder);

  /** A tiny encoder after a few steps. */
  protected final E trained() {
    if (trained == null) {
      trained = train(BRIEF);
    }
    return trained;
  }

  /** The distance between two vectors, over the length of the first. */
  protected static double relativeDistance(float[] first, float[] second) {
    assertEquals(first.length, second.length);
    double difference = 0;
    double length = 0;
    for (int i = 0; i < first.length; i++) {
      difference += Math.pow(first[i] - second[i], 2);
      length += Math.pow(first[i], 2);
    }
    return Math.sqrt(difference / length);
  }

  @Test
  void theSameSeedGivesTheSameFile() {
    assertArrayEquals(trained().toBytes(), train(BRIEF).toBytes());
  }

  @Test
  void itIsTheSameAfterSavingAndLoading() {
    Encoder<?> loaded = type().read(EncoderFile.read(trained().toBytes(), "saved"));
    assertArrayEquals(outputs(trained()), outputs(loaded));
  }

  @Test
  void bothBackEndsGiveTheSameOutputs() {
    assertEquals(0, relativeDistance(outputs(trained()), outputs(trained().on(Device.ND4J))), 1e-3);
  }

  @Test
  void itTrainsOnNd4jUnlessToldOtherwise() {
    assertEquals(
        "nd4j", train(BRIEF.withBackend("auto").withSteps(0)).provenance().asMap().get("backend"));
  }

  @Test
  void anInterruptedRunResumesToTheSameFile() {
    Interruptions interruptions = new Interruptions();
    E resumed = interruptions.finish(monitor -> train(BRIEF.withMonitor(monitor)));
    assertTrue(interruptions.count() > 0);
    assertArrayEquals(trained().toBytes(), resumed.toBytes());
  }

  @Test
  void anUnknownOptionIsRefused() {
    TrainingSettings misspelt = BRIEF.withOption("epocs", 2);
    String message = assertThrows(KindredException.class, () -> train(misspelt)).getMessage();
    assertTrue(String.valueOf(message).contains("no option 'epocs'"), message);
  }
}

package io.kindred.embedders.zoo;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.tensor.Device;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * How each KAN of a zoo is built: two hidden layers on a fixed cubic grid over [-1, 1], a seed of
 * its own, and steps of Adam at a constant rate.
 */
public record KanRecipe(int hidden, int grid, int steps) {
  public static final KanRecipe CLASSIFIER = new KanRecipe(8, 5, 100);
  public static final KanRecipe IMAGE_INR = new KanRecipe(8, 10, 200);
  public static final KanRecipe SINE_INR = new KanRecipe(8, 30, 200);

  private static final int BATCH = 64;
  private static final double RATE = 0.01;
  private static final int CACHED_ROWS = 128;

  public KanRecipe withHidden(int width) {
    return new KanRecipe(width, grid, steps);
  }

  public KanRecipe withSteps(int count) {
    return new KanRecipe(hidden, grid, count);
  }

  KanMember train(Examples examples, Random random, Function<Kan, Map<String, ?>> labels) {
    List<Integer> widths =
        List.of(examples.inputs()[0].length, hidden, hidden, examples.targets()[0].length);
    Kan start = Kan.random(widths, SplineBasis.uniform(grid, 3, Range.UNIT), random);
    Kan kan =
        new KanTrainer(steps, BATCH, Schedule.constant(RATE), 0, Device.SIMD)
            .fit(start, examples, random, Progress.NONE);
    return new KanMember(
        kan,
        examples.draw(CACHED_ROWS, random).inputs(),
        Metadata.of(new TreeMap<>(labels.apply(kan))));
  }
}

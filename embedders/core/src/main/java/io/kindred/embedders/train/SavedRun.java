package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.storage.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The states of a run's loops, as the file that {@code --resume} reads.
 *
 * <p>The bytes are those of an {@link EncoderFile} of the architecture {@code training-state}, with
 * the settings {@code layout}, {@code fingerprint} and {@code loops}. Loop i has the settings
 * {@code i.step}, {@code i.random} and {@code i.checks}, which gives for each check its step and
 * the bits of its loss and of its error; and the arrays {@code i.current.*} and {@code i.kept.*}.
 *
 * @param fingerprint of the data and settings, which a run must share to go on from here
 */
public record SavedRun(String fingerprint, List<LoopState> loops) {
  private static final String ARCHITECTURE = "training-state";
  private static final int LAYOUT = 1;

  public byte[] toBytes() {
    EncoderFile.Builder file = EncoderFile.builder(ARCHITECTURE, Task.PREDICT);
    file.setting("layout", LAYOUT).setting("fingerprint", fingerprint);
    file.setting("loops", loops.size());
    for (int i = 0; i < loops.size(); i++) {
      LoopState loop = loops.get(i);
      List<Long> checks = new ArrayList<>();
      for (Check check : loop.checks()) {
        checks.add((long) check.step());
        checks.add(Double.doubleToLongBits(check.loss()));
        checks.add(Double.doubleToLongBits(check.error()));
      }
      file.setting(i + ".step", loop.step()).setting(i + ".random", loop.random());
      file.setting(i + ".checks", checks);
      StoredWeights.write(loop.current(), i + ".current.", file);
      StoredWeights.write(loop.kept(), i + ".kept.", file);
    }
    return file.build().toBytes();
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @param source the file's name, for messages
   * @throws InputException if it is damaged, too new or something else
   */
  public static SavedRun read(byte[] bytes, String source) {
    try {
      EncoderFile file = EncoderFile.read(bytes, source);
      if (!file.architecture().equals(ARCHITECTURE) || file.intSetting("layout") != LAYOUT) {
        throw new IllegalArgumentException("another architecture or layout");
      }
      return new SavedRun(
          file.textSetting("fingerprint"),
          IntStream.range(0, file.intSetting("loops")).mapToObj(i -> loop(file, i)).toList());
    } catch (InputException | IllegalArgumentException | ArithmeticException e) {
      throw new InputException(
          source,
          "this is damaged, or no training state of this release; train again without --resume",
          e);
    }
  }

  private static LoopState loop(EncoderFile file, int number) {
    List<Long> values = file.listSetting(number + ".checks", Long.class);
    List<Check> checks = new ArrayList<>();
    for (int i = 0; i + 2 < values.size(); i += 3) {
      checks.add(
          new Check(
              Math.toIntExact(values.get(i)),
              Double.longBitsToDouble(values.get(i + 1)),
              Double.longBitsToDouble(values.get(i + 2))));
    }
    return new LoopState(
        file.intSetting(number + ".step"),
        file.longSetting(number + ".random"),
        checks,
        StoredWeights.arrays(file, number + ".current."),
        StoredWeights.arrays(file, number + ".kept."));
  }
}

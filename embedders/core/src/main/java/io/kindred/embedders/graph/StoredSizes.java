package io.kindred.embedders.graph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;

/**
 * Reads the sizes in an encoder file that are allocated before any array's shape can vouch for
 * them.
 */
public final class StoredSizes {
  private StoredSizes() {}

  /** The named setting, which must be a value that training would have taken for the option. */
  public static int read(EncoderFile file, String setting, EncoderOption<Integer> option) {
    return option.valueIn(TrainingSettings.seeded(0), file.intSetting(setting));
  }
}

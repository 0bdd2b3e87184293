package io.kindred.embedders;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/**
 * An architecture that {@code --encoder} names. To add one, implement {@link GraphEncoderType} or
 * {@link ModelEncoderType} and list the class in {@code META-INF/services}, under this interface's
 * name. Every search constructs every type, so a constructor does no work.
 */
@PublicApi(Tier.ADVANCED)
public interface EncoderType {
  String name();

  /** One line on what it embeds and what it is good for. */
  String description();

  /** What {@code --set} takes, as {@code kindred encoders NAME} explains it. */
  default List<EncoderOption<?>> settings() {
    return List.of();
  }

  /** The names of the {@link #settings}. */
  default List<String> optionNames() {
    return settings().stream().map(EncoderOption::name).toList();
  }

  /**
   * Rebuilds an encoder of this type.
   *
   * @throws IllegalArgumentException if the file lacks something, as {@link EncoderFile}'s getters
   *     do
   */
  Encoder<?> read(EncoderFile file);
}

package io.kindred.embedders;

import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.Services;
import io.kindred.storage.StoredForms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The architectures that {@code --encoder} names. */
@PublicApi(Tier.ADVANCED)
public final class Encoders {
  private static volatile @Nullable List<EncoderType> all;

  private Encoders() {}

  /** Every type, in the order listed to users. */
  public static List<EncoderType> all() {
    List<EncoderType> known = all;
    if (known == null) {
      all = known = load();
    }
    return known;
  }

  private static List<EncoderType> load() {
    List<EncoderType> types = new ArrayList<>(Services.load(EncoderType.class));
    types.sort(Comparator.comparing(type -> type instanceof ModelEncoderType));
    Map<String, EncoderType> byName = new HashMap<>();
    for (EncoderType type : types) {
      EncoderType earlier = byName.put(type.name(), type);
      if (earlier != null) {
        throw new KindredException(
            "both %s and %s call their encoder '%s'; take one of their jars off the class path"
                .formatted(earlier.getClass().getName(), type.getClass().getName(), type.name()));
      }
    }
    return List.copyOf(types);
  }

  /**
   * The type of this name.
   *
   * @throws KindredException naming the known ones, if there is none
   */
  public static EncoderType named(String name) {
    for (EncoderType type : all()) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    String known = all().stream().map(EncoderType::name).collect(Collectors.joining(", "));
    throw new KindredException(
        "there is no encoder '"
            + name
            + "'; this release has "
            + known
            + ", and a plugin's jar may add others");
  }

  /**
   * Rebuilds an encoder from its {@link Encoder#toBytes bytes}.
   *
   * @param source the file's name, for messages
   * @throws InputException if the file cannot be used
   */
  public static Encoder<?> read(byte[] file, String source) {
    EncoderFile content = EncoderFile.read(file, source);
    return StoredForms.decode(
        source,
        "the encoder file cannot be used",
        () -> named(content.architecture()).read(content));
  }
}

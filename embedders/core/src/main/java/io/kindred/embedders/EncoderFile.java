package io.kindred.embedders;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The content of an encoder file. Equal content gives equal bytes, whatever the order in which it
 * was put together, so a digest of the bytes identifies an encoder.
 *
 * <p>The getters throw {@link IllegalArgumentException} for what is missing or has another shape;
 * {@link Encoders#read} turns that into a message that names the file.
 *
 * @param architecture the {@link EncoderType#name} that reads it
 * @param settings what that type needs to rebuild the encoder, such as its widths
 * @param provenance see {@link Provenance}
 */
@PublicApi(Tier.ADVANCED)
public record EncoderFile(
    String architecture,
    Task task,
    Metadata settings,
    Metadata provenance,
    SortedMap<String, Floats> arrays) {
  /**
   * An array with its shape.
   *
   * @param values row by row; not copied, and never changed
   */
  public record Floats(int[] shape, float[] values) {
    public Floats {
      double size = 1;
      for (int extent : shape) {
        size *= extent < 0 ? Double.NaN : extent;
      }
      if (size != values.length) {
        throw new IllegalArgumentException(
            values.length + " values for the shape " + Arrays.toString(shape));
      }
    }
  }

  public EncoderFile {
    arrays = Collections.unmodifiableSortedMap(new TreeMap<>(arrays));
  }

  /** Starts a file. */
  public static Builder builder(String architecture, Task task) {
    return new Builder(architecture, task);
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @param source the file's name, for messages
   * @throws InputException if it is no encoder file, too old, too new or corrupt
   */
  public static EncoderFile read(byte[] bytes, String source) {
    return EncoderFileFormat.read(bytes, source);
  }

  public byte[] toBytes() {
    return EncoderFileFormat.write(this);
  }

  /** The named array, of any shape. */
  public Floats array(String name) {
    Floats array = arrays.get(name);
    if (array == null) {
      throw new IllegalArgumentException("it has no array '" + name + "'");
    }
    return array;
  }

  /** The values of the named array, which must have this shape. */
  public float[] values(String name, int... shape) {
    Floats array = array(name);
    if (!Arrays.equals(array.shape, shape)) {
      throw new IllegalArgumentException(
          "its array '%s' has the shape %s, not %s"
              .formatted(name, Arrays.toString(array.shape), Arrays.toString(shape)));
    }
    return array.values;
  }

  public int intSetting(String name) {
    return Math.toIntExact(longSetting(name));
  }

  public long longSetting(String name) {
    return setting(name, Long.class);
  }

  public double doubleSetting(String name) {
    return setting(name, Number.class).doubleValue();
  }

  public boolean booleanSetting(String name) {
    return setting(name, Boolean.class);
  }

  public String textSetting(String name) {
    return setting(name, String.class);
  }

  /** A list of {@link String}, {@link Long}, {@link Double} or {@link Boolean}. */
  public <T> List<T> listSetting(String name, Class<T> itemType) {
    List<?> items = setting(name, List.class);
    if (!items.stream().allMatch(itemType::isInstance)) {
      throw new IllegalArgumentException("its setting '" + name + "' has items of a wrong type");
    }
    return items.stream().map(itemType::cast).toList();
  }

  private <T> T setting(String name, Class<T> type) {
    Object value = settings.asMap().get(name);
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(
          "its setting '" + name + "' is missing or of a wrong type");
    }
    return type.cast(requireNonNull(value));
  }

  /** Collects a file's content. Not thread-safe. */
  public static final class Builder {
    private final String architecture;
    private final Task task;
    private final Map<String, Object> settings = new TreeMap<>();
    private final SortedMap<String, Floats> arrays = new TreeMap<>();
    private Metadata provenance = Metadata.EMPTY;

    private Builder(String architecture, Task task) {
      this.architecture = architecture;
      this.task = task;
    }

    /** Sets text, a number, a boolean or a list of those. */
    public Builder setting(String name, Object value) {
      settings.put(name, value);
      return this;
    }

    public Builder provenance(Metadata provenance) {
      this.provenance = provenance;
      return this;
    }

    /** Adds an array, without copying it. With no shape given it is a vector. */
    public Builder array(String name, float[] values, int... shape) {
      Floats array = new Floats(shape.length == 0 ? new int[] {values.length} : shape, values);
      if (arrays.putIfAbsent(name, array) != null) {
        throw new IllegalArgumentException("two arrays are named '" + name + "'");
      }
      return this;
    }

    public EncoderFile build() {
      return new EncoderFile(architecture, task, Metadata.of(settings), provenance, arrays);
    }
  }

  /** Whether the file begins as an encoder file does. */
  public static boolean isMarked(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(Integer.BYTES);
      return start.length == Integer.BYTES
          && ByteBuffer.wrap(start).getInt() == EncoderFileFormat.MAGIC;
    }
  }
}

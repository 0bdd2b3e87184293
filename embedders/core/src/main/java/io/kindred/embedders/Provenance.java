package io.kindred.embedders;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.Metadata;
import io.kindred.storage.Sha256;
import io.kindred.storage.graph.Graph;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Records where an encoder came from. It holds no time, path or thread count, so the same training
 * gives the same file. Not thread-safe.
 */
public final class Provenance {
  private final MessageDigest digest;
  private long count;

  /** Starts a record with no data; add each training item, then call {@link #describe}. */
  public Provenance() {
    digest = Sha256.start();
  }

  /** Counts a training graph. */
  public Provenance add(Graph graph) {
    return add(graph.toString());
  }

  /** Counts a training item that is known by its name and labels and by the values read from it. */
  public Provenance add(String description, float[]... values) {
    byte[] text = description.getBytes(UTF_8);
    digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(text.length).array());
    digest.update(text);
    for (float[] array : values) {
      ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + array.length * Float.BYTES);
      bytes.putInt(array.length).asFloatBuffer().put(array);
      digest.update(bytes.array());
    }
    count++;
    return this;
  }

  /**
   * Ends the record. Add validation figures with {@link Metadata#with}.
   *
   * @param steps the steps really taken: 0 for an untrained encoder
   * @param backend the back end really used
   */
  public Metadata describe(TrainingSettings settings, int steps, String backend) {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("steps", steps);
    values.put("seed", settings.seed());
    values.put("backend", backend);
    values.put("options", settings.options());
    values.put("data.count", count);
    values.put("data.sha256", HexFormat.of().formatHex(digest.digest()));
    String release = Provenance.class.getPackage().getImplementationVersion();
    values.put("version.kindred", Objects.requireNonNullElse(release, "unreleased"));
    values.put("version.java", Runtime.version().toString());
    values.put("version.os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    return Metadata.of(values);
  }
}

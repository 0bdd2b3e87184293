package io.kindred.eval.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.storage.InputException;
import io.kindred.storage.Sha256;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run read and how it was set up, for its report; and its finished steps, so that a run that
 * was stopped resumes. Not thread-safe.
 */
public final class Journal {
  /** The release that is running. */
  public static final String VERSION =
      Objects.requireNonNullElse(
          Journal.class.getPackage().getImplementationVersion(), "unreleased");

  /** A step of a run. */
  public interface Step<T> {
    T run() throws IOException;
  }

  private final @Nullable Path folder;
  private final Map<String, String> data = new TreeMap<>();
  private final Map<String, Object> settings = new LinkedHashMap<>();

  /** Keeps finished steps in this folder, which is made when first needed; null keeps none. */
  public Journal(@Nullable Path folder) {
    this.folder = folder;
  }

  /** Records the SHA-256 of a file, or of a folder's files and their names, and returns it. */
  public String recordData(String name, Path path) throws IOException {
    MessageDigest digest = Sha256.start();
    try (Stream<Path> walk = Files.walk(path, FileVisitOption.FOLLOW_LINKS);
        OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      for (Path file : walk.filter(Files::isRegularFile).sorted().toList()) {
        if (!file.equals(path)) {
          out.write((path.relativize(file) + "\n" + Files.size(file) + "\n").getBytes(UTF_8));
        }
        Files.copy(file, out);
      }
    }
    String hash = HexFormat.of().formatHex(digest.digest());
    data.put(name, hash);
    return hash;
  }

  public Journal recordSetting(String name, Object value) {
    settings.put(name, value);
    return this;
  }

  /** SHA-256 by name. */
  public Map<String, String> data() {
    return Collections.unmodifiableMap(data);
  }

  public Map<String, Object> settings() {
    return Collections.unmodifiableMap(settings);
  }

  /**
   * The step's result: as an earlier run of this release left it, or else computed and kept.
   *
   * @param key spells out everything on which the result depends
   * @param type one that Jackson reads back, such as a record or an array
   */
  public <T> T resume(String key, Class<T> type, Step<T> step) throws IOException {
    if (folder == null) {
      return step.run();
    }
    ObjectMapper json = new ObjectMapper();
    String name =
        HexFormat.of().formatHex(Sha256.start().digest((VERSION + key).getBytes(UTF_8)), 0, 16);
    Path file = folder.resolve(name + ".json");
    if (Files.exists(file)) {
      try {
        return json.readValue(file.toFile(), type);
      } catch (JsonProcessingException e) {
        throw new InputException(
            file.toString(), "this saved step is damaged; delete it to compute it again", e);
      }
    }
    T result = step.run();
    Path partial = Files.createTempFile(Files.createDirectories(folder), name, ".partial");
    json.writeValue(partial.toFile(), result);
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    return result;
  }
}

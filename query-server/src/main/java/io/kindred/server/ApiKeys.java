package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import io.kindred.storage.Sha256;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The keys that a server accepts. It keeps only their digests. Immutable. */
public final class ApiKeys {
  /** With no keys, every request may do everything. */
  public static final ApiKeys NONE = new ApiKeys(List.of());

  public static final String FULL_VARIABLE = "KINDRED_API_KEY";
  public static final String READ_VARIABLE = "KINDRED_READ_KEY";

  private static final Pattern WELL_FORMED = Pattern.compile("[!-~]{16,}");

  private record Key(byte[] digest, Access grants) {}

  private final List<Key> keys;

  private ApiKeys(List<Key> keys) {
    this.keys = List.copyOf(keys);
  }

  /**
   * Reads the keys of the environment and of a file. Messages never quote a key.
   *
   * @param file has lines of {@code full KEY} or {@code read KEY}, and comments after {@code #}
   */
  public static ApiKeys read(Map<String, String> environment, @Nullable Path file) {
    List<Key> keys = new ArrayList<>(file == null ? List.of() : read(file));
    Map.of(FULL_VARIABLE, Access.WRITE, READ_VARIABLE, Access.READ)
        .forEach(
            (variable, grants) -> {
              String key = environment.get(variable);
              if (key != null) {
                keys.add(key(key.strip(), grants, variable));
              }
            });
    return new ApiKeys(keys);
  }

  private static List<Key> read(Path file) {
    List<Key> keys = new ArrayList<>();
    try (Text text = Text.open(Source.of(file), ReadOptions.DEFAULT, new Notes())) {
      for (String line = text.readContentLine(); line != null; line = text.readContentLine()) {
        String[] words = line.replaceFirst("\\s#.*", "").strip().split("\\s+", -1);
        if (words.length != 2 || !(words[0].equals("full") || words[0].equals("read"))) {
          throw text.error("a line must be 'full KEY' or 'read KEY'");
        }
        keys.add(key(words[1], words[0].equals("full") ? Access.WRITE : Access.READ, text.place()));
      }
    }
    if (keys.isEmpty()) {
      throw new InputException(file.toString(), "it holds no key; write a line 'full KEY'");
    }
    return keys;
  }

  private static Key key(String text, Access grants, String place) {
    if (!WELL_FORMED.matcher(text).matches()) {
      throw new InputException(
          place, "a key needs 16 or more ASCII characters and no space; try: openssl rand -hex 16");
    }
    return new Key(digest(text), grants);
  }

  private static byte[] digest(String key) {
    return Sha256.start().digest(key.getBytes(UTF_8));
  }

  public boolean isEmpty() {
    return keys.isEmpty();
  }

  /** What the key grants. Digests of one length are compared in full, so time tells nothing. */
  Access grantedTo(String key) {
    byte[] digest = digest(key);
    Access granted = Access.OPEN;
    for (Key known : keys) {
      if (MessageDigest.isEqual(known.digest, digest) && known.grants.compareTo(granted) > 0) {
        granted = known.grants;
      }
    }
    return granted;
  }
}

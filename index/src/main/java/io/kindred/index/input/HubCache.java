package io.kindred.index.input;

import io.kindred.storage.checkpoint.StandardNames;
import io.kindred.storage.graph.read.Input;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Hugging Face cache: {@code models--OWNER--NAME/snapshots/REVISION/} holds links into {@code
 * blobs/}. A revision's model is {@code OWNER/NAME@REVISION}, and any other has its path after
 * that.
 */
final class HubCache {
  private static final Pattern FILE =
      Pattern.compile(
          "(?<root>(?:.*/)?models--(?<repository>[^/]+))/(?:(?:blobs|refs)/.+|snapshots/(?<revision>[^/]+)/(?<path>.+))");
  private static final Pattern EXPORT = Pattern.compile("(onnx|openvino|coreml|original)/.*");
  private static final int REVISION_DIGITS = 7;

  private record Cached(String root, String repository, @Nullable String revision, String path) {
    static Optional<Cached> of(Input input) {
      return ModelStores.walkedPath(input)
          .filter(path -> path.contains("models--"))
          .map(FILE::matcher)
          .filter(Matcher::matches)
          .map(
              m ->
                  new Cached(
                      m.group("root"),
                      m.group("repository").replace("--", "/"),
                      m.group("revision"),
                      Objects.requireNonNullElse(m.group("path"), "")));
    }

    String snapshot() {
      return root + "/" + revision;
    }
  }

  private HubCache() {}

  /** Names the files of snapshots, and leaves out the blobs and a model's other formats. */
  static List<Input> arrange(List<Input> inputs) {
    Set<String> roots = new HashSet<>();
    Map<String, List<String>> topFiles = new HashMap<>();
    for (Input input : inputs) {
      Cached.of(input)
          .filter(file -> file.revision != null)
          .ifPresent(
              file -> {
                roots.add(file.root);
                if (!file.path.contains("/")) {
                  topFiles
                      .computeIfAbsent(file.snapshot(), key -> new ArrayList<>())
                      .add(file.path);
                }
              });
    }
    Map<String, String> models = new HashMap<>();
    topFiles.forEach(
        (snapshot, paths) ->
            StandardNames.preferred(paths).ifPresent(path -> models.put(snapshot, path)));
    List<Input> arranged = new ArrayList<>();
    for (Input input : inputs) {
      Cached file = Cached.of(input).filter(cached -> roots.contains(cached.root)).orElse(null);
      if (file == null) {
        arranged.add(input);
      } else if (file.revision != null) {
        String model = models.getOrDefault(file.snapshot(), "");
        String name =
            file.repository
                + "@"
                + file.revision.substring(0, Math.min(REVISION_DIGITS, file.revision.length()));
        if (file.path.equals(model)) {
          arranged.add(new Input(input.source(), name, false));
        } else if (!StandardNames.isTrainingState(file.path) && !repeats(file.path, model)) {
          arranged.add(new Input(input.source(), name + "/" + file.path, false));
        }
      }
    }
    return arranged;
  }

  private static boolean repeats(String path, String model) {
    if (model.isEmpty() || StandardNames.isAdapter(path) != StandardNames.isAdapter(model)) {
      return false;
    }
    return EXPORT.matcher(path).matches()
        || (!path.contains("/") && StandardNames.isAlternative(path));
  }
}

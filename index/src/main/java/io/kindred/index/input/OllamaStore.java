package io.kindred.index.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An Ollama store: {@code manifests/HOST/OWNER/NAME/TAG} lists layers, which lie in {@code blobs/}
 * under their digests. A model has the name that {@code ollama list} shows.
 */
final class OllamaStore {
  private static final Pattern MANIFEST =
      Pattern.compile("(.*)/manifests/([^/]+/[^/]+/[^/]+)/([^/]+)");
  private static final Pattern DEFAULTS = Pattern.compile("^registry\\.ollama\\.ai/(library/)?");
  private static final Pattern WEIGHTS =
      Pattern.compile("application/vnd\\.ollama\\.image\\.(model|adapter|projector)");
  private static final Pattern DIGEST = Pattern.compile("sha256:[0-9a-f]{64}");

  private OllamaStore() {}

  static boolean mayBeManifest(Input input) {
    return manifest(input).isPresent();
  }

  private static Optional<Matcher> manifest(Input input) {
    return ModelStores.walkedPath(input)
        .filter(path -> path.contains("/manifests/"))
        .map(MANIFEST::matcher)
        .filter(Matcher::matches);
  }

  /** Puts each manifest's weights in its place, and leaves out the blobs that manifests list. */
  static List<Input> arrange(List<Input> inputs) {
    List<Input> arranged = new ArrayList<>();
    Set<String> listed = new HashSet<>();
    for (Input input : inputs) {
      Matcher path = manifest(input).orElse(null);
      JsonNode manifest = path == null ? MissingNode.getInstance() : parse(input);
      List<Input> weights = new ArrayList<>();
      for (JsonNode layer : manifest.path("layers")) {
        Matcher type = WEIGHTS.matcher(layer.path("mediaType").asText());
        if (path != null
            && type.matches()
            && DIGEST.matcher(layer.path("digest").asText()).matches()) {
          String name =
              DEFAULTS.matcher(path.group(2)).replaceFirst("")
                  + ":"
                  + path.group(3)
                  + (type.group(1).equals("model") ? "" : "/" + type.group(1));
          // As a named file, a blob that is missing or damaged is reported.
          weights.add(new Input(Source.of(Path.of(blob(path, layer.path("digest")))), name, true));
        }
      }
      if (path == null || weights.isEmpty()) {
        arranged.add(input);
      } else {
        arranged.addAll(weights);
        manifest.findValues("digest").forEach(digest -> listed.add(blob(path, digest)));
      }
    }
    arranged.removeIf(
        input ->
            !listed.isEmpty()
                && ModelStores.walkedPath(input).filter(listed::contains).isPresent());
    return arranged;
  }

  private static String blob(Matcher manifest, JsonNode digest) {
    return manifest.group(1) + "/blobs/" + digest.asText().replace(':', '-');
  }

  /** What is no manifest stays an ordinary file, and so do its blobs. */
  private static JsonNode parse(Input manifest) {
    try {
      return BoundedJson.object(Bytes.of(manifest.source().path().orElseThrow()), "the manifest");
    } catch (InputException noManifest) {
      return MissingNode.getInstance();
    }
  }
}

package io.kindred.index.input;

import io.kindred.storage.graph.read.Input;
import java.util.List;
import java.util.Optional;

/** Names the models of stores that keep them under digests. Other files stay as they are. */
public final class ModelStores {
  private ModelStores() {}

  /** The inputs with each stored model once, under the name that its users know it by. */
  public static List<Input> arrange(List<Input> inputs) {
    return OllamaStore.arrange(HubCache.arrange(inputs));
  }

  /** Whether {@link #arrange} reads this file. Of any other it needs only the path. */
  public static boolean isRead(Input input) {
    return OllamaStore.mayBeManifest(input);
  }

  /** The whole path, with {@code /}, of a file that was found in a folder. */
  static Optional<String> walkedPath(Input input) {
    return input
        .source()
        .path()
        .filter(path -> !input.named())
        .map(
            path ->
                path.toAbsolutePath()
                    .normalize()
                    .toString()
                    .replace(path.getFileSystem().getSeparator(), "/"));
  }
}

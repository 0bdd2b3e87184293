package io.kindred.index.input;

import io.kindred.index.Kind;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.ZipArchive;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of one kind among those given.
 *
 * @param passedOver how many files in folders were of neither kind, or of the other
 */
public record Selection(Kind kind, List<Input> inputs, long passedOver) {
  private static final Pattern GRAPH_ENTRY =
      Pattern.compile(
          "(?is).*(\\.([ct]sv|sdf|mol|smi|smiles|graphml|gexf|gxl|gml|dot|g6|jsonl|edges|edgelist|gfu|lad|mtx|net|adjlist|graph)|_A\\.txt)(\\.gz)?");

  /**
   * Sorts the inputs. A file that was named directly always stays, so that its fault is reported.
   *
   * @param kind the kind to take, or null for that of most files
   */
  public static Selection of(List<Input> given, @Nullable Kind kind, ReadOptions options) {
    List<Input> inputs =
        kind == Kind.GRAPHS || options.format() != null ? given : ModelStores.arrange(given);
    Set<Input> models = new HashSet<>();
    Set<Path> companions = new HashSet<>();
    for (Input input : inputs) {
      if (kind != Kind.GRAPHS
          && options.format() == null
          && Uploads.isCheckpoint(input.source())
          && (kind == Kind.MODELS || !isZipOfGraphs(input))) {
        models.add(input);
        input.source().path().map(Selection::companions).ifPresent(companions::addAll);
      }
    }
    List<Input> own = new ArrayList<>(inputs);
    own.removeIf(
        input ->
            input.source().path().map(Selection::key).filter(companions::contains).isPresent());
    Set<Input> graphs = new HashSet<>();
    for (Input input : own) {
      if (kind != Kind.MODELS
          && !models.contains(input)
          && (models.isEmpty() || !isTokenizers(input))
          && holdsGraphs(input, options)) {
        graphs.add(input);
      }
    }
    long modelCount = own.stream().filter(models::contains).count();
    Kind chosen = kind != null ? kind : modelCount > graphs.size() ? Kind.MODELS : Kind.GRAPHS;
    Set<Input> wanted = chosen == Kind.MODELS ? models : graphs;
    List<Input> taken = own.stream().filter(in -> in.named() || wanted.contains(in)).toList();
    return new Selection(chosen, taken, own.size() - taken.size());
  }

  private static List<Path> companions(Path model) {
    return CheckpointFiles.companions(model).stream().map(Selection::key).toList();
  }

  /** A data set may come with a cache of tensors, which does not make it a model. */
  private static boolean isZipOfGraphs(Input input) {
    try {
      return input.source().path().stream()
          .flatMap(file -> ZipArchive.peek(Bytes.of(file)).stream())
          .anyMatch(GRAPH_ENTRY.asMatchPredicate());
    } catch (InputException unreadable) {
      return false;
    }
  }

  /** Such lists of words read as edges or molecules. */
  private static boolean isTokenizers(Input input) {
    return !input.named() && input.source().fileName().matches("(merges|vocab)\\.txt");
  }

  private static Path key(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private static boolean holdsGraphs(Input input, ReadOptions options) {
    try {
      return GraphFiles.detect(input.source(), options).isPresent();
    } catch (InputException unreadable) {
      return true; // Reading it will name the fault, which passing it over would hide.
    }
  }
}

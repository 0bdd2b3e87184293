package io.kindred.index.search;

import io.kindred.embedders.Task;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks the encoder for a search: the one named, or else the newest that suits the mode. */
final class EncoderChoice {
  private EncoderChoice() {}

  /** An encoder for the L1 distance, which all serve. */
  static EncoderEntry any(SearchPlan question) {
    return any(question.manifest, question.mode, question.options.encoder());
  }

  static EncoderEntry any(Manifest manifest, Mode mode, @Nullable String name) {
    Kind input = mode == Mode.ARCHITECTURE ? Kind.GRAPHS : manifest.kind();
    List<EncoderEntry> suited =
        choices(manifest, name).stream()
            .filter(entry -> entry.input() == input && !entry.isFamily())
            .toList();
    if (suited.isEmpty()) {
      throw new InvalidRequestException(whyNone(mode, name));
    }
    boolean hasDefault = suited.stream().anyMatch(entry -> entry.task().equals(Task.SIMILAR));
    return suited.stream()
        .filter(entry -> !hasDefault || !servesAnotherMode(entry))
        .reduce((older, newer) -> newer)
        .orElseThrow();
  }

  /** Read as a similarity, such a distance ranks worse than the default encoder's score. */
  private static boolean servesAnotherMode(EncoderEntry entry) {
    return entry.task().kind() == Task.Kind.CONTAINS || entry.task().kind() == Task.Kind.EDIT;
  }

  /**
   * Whether models are compared by their fingerprints: until a trained encoder takes over, and
   * after that under the name {@link EncoderEntry#DEFAULT}.
   */
  static boolean isLabelFree(SearchPlan question) {
    String name = question.options.encoder();
    if (name == null) {
      return choices(question).stream()
          .allMatch(entry -> entry.isFamily() || entry.input() == Kind.GRAPHS);
    }
    boolean taken =
        question.manifest.encoders().stream().anyMatch(entry -> entry.name().equals(name));
    return (name.equals(EncoderEntry.DEFAULT) && !taken) || choices(question).get(0).isFamily();
  }

  private static String whyNone(Mode mode, @Nullable String name) {
    boolean architecture = mode == Mode.ARCHITECTURE;
    if (name != null) {
      return "the encoder '%s' serves the mode %s"
          .formatted(name, architecture ? Mode.SIMILAR : Mode.ARCHITECTURE);
    }
    return architecture
        ? "architecture compares the operation graphs of ONNX models, and the collection holds"
            + " none; add ONNX files, or index them again, with kindred index DIR PATH"
        : "similar needs an encoder, and the collection has none for it; make one with kindred"
            + " train, and add it with kindred index DIR --encoder FILE";
  }

  /** An encoder whose distance was learned for the search's mode and costs. */
  static EncoderEntry trainedFor(SearchPlan question) {
    boolean edit = question.mode == Mode.EDIT;
    EditCosts costs = question.options.editCosts();
    Task task = edit ? new Task(Task.Kind.EDIT, costs.toString()) : Task.CONTAINS;
    List<EncoderEntry> suited =
        choices(question).stream().filter(entry -> entry.task().equals(task)).toList();
    if (suited.isEmpty()) {
      String named = question.options.encoder();
      throw new InvalidRequestException(
          "%s trained for %s. Train one with: kindred train PATH --task %s%s --out FILE;"
                  .formatted(
                      named == null
                          ? "no encoder of the collection was"
                          : "the encoder '" + named + "' was not",
                      edit ? "edit distance at these costs" : "containment",
                      question.mode,
                      costs.equals(EditCosts.UNIT) ? "" : " --costs " + costs)
              + " add it with: kindred index DIR --encoder FILE");
    }
    return suited.get(suited.size() - 1);
  }

  private static List<EncoderEntry> choices(SearchPlan question) {
    return choices(question.manifest, question.options.encoder());
  }

  static List<EncoderEntry> choices(Manifest manifest, @Nullable String name) {
    if (name == null) {
      return manifest.encoders();
    }
    List<String> names = manifest.encoders().stream().map(EncoderEntry::name).toList();
    if (!names.contains(name)) {
      throw new InvalidRequestException(
          "the collection has no encoder '%s'; it has %s"
              .formatted(name, names.isEmpty() ? "none" : String.join(", ", names)));
    }
    return List.of(manifest.encoders().get(names.indexOf(name)));
  }
}

package io.kindred.storage.checkpoint;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Siblings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A diffusers pipeline, opened by its {@code model_index.json}. It is one model, as a single-file
 * checkpoint of it would be: each component's tensors are named after its folder.
 */
final class PipelineFormat implements CheckpointFormat {
  /** A pipeline with code of its own lists its module before its class. */
  private static final Pattern CLASS =
      Pattern.compile("\"_class_name\"\\s*:\\s*(\\[\\s*\"[^\"]*\"\\s*,\\s*)?\"\\w*Pipeline\\w*\"");

  private static final Pattern FOLDER = Pattern.compile("\\w+");

  @Override
  public boolean recognises(Bytes content) {
    String head = BoundedJson.head(content);
    return head.startsWith("{")
        && CLASS.matcher(head).find()
        && head.contains("\"_diffusers_version\"");
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    for (String component : components(content)) {
      List<String> files = Siblings.namesIn(file, component);
      Optional<String> weights = StandardNames.preferred(files);
      if (weights.isEmpty()) {
        // Schedulers, tokenizers and image processors have configurations of other names.
        if (files.contains(component + "/config.json")
            || (files.isEmpty()
                && !component.matches("(scheduler|tokenizer|feature_extractor|.*processor).*"))) {
          unread.add(new Checkpoint.Unread(component, "its folder has no weights", 0));
        }
        continue;
      }
      // A component is read by Kindred's own formats, which hold nothing open.
      try (Checkpoint part =
          CheckpointFiles.open(
              Siblings.existing(file, weights.get()),
              format ->
                  !(format instanceof PipelineFormat
                      || format instanceof PluginCheckpointFormat))) {
        part.tensors()
            .forEach(
                tensor -> tensors.add(new RenamedTensor(component + "." + tensor.name(), tensor)));
        part.unread()
            .forEach(
                lost ->
                    unread.add(
                        new Checkpoint.Unread(
                            component + "." + lost.name(), lost.reason(), lost.size())));
      }
    }
    return new Checkpoint(
        content.place(), "diffusers", tensors, Metadata.EMPTY, () -> {}, Optional::empty, unread);
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    List<String> names = new ArrayList<>();
    for (String component : components(content)) {
      Siblings.namesIn(file, component).stream()
          .filter(
              name ->
                  StandardNames.isAlternative(name)
                      || !BrokenFiles.hasCheckpointExtension(Path.of(name)))
          .forEach(names::add);
    }
    return Siblings.present(file, names);
  }

  /** A component is listed with its library and class, or with two nulls if it is switched off. */
  private static List<String> components(Bytes content) {
    return BoundedJson.object(content, "the pipeline's index").properties().stream()
        .filter(
            entry ->
                entry.getValue().path(0).isTextual()
                    && entry.getValue().size() == 2
                    && FOLDER.matcher(entry.getKey()).matches())
        .map(Map.Entry::getKey)
        .toList();
  }
}

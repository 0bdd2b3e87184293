package io.kindred.storage.graph.read;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.molecule.TableFormat;
import io.kindred.storage.graph.read.plain.DataSetFiles;
import io.kindred.storage.table.Grid;
import io.kindred.storage.text.Archive;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A zip file, read like a folder. Checkpoints and workbooks are zip files too, but not this. */
final class ZipFormat implements GraphFormat {
  private static final int ENTRIES_TO_TRY = 200;
  private static final Pattern CHECKPOINT_PART =
      Pattern.compile("(?:^|/)(?:data\\.pkl|model\\.weights\\.h5)$");

  @Override
  public String name() {
    return "zip";
  }

  @Override
  public List<String> extensions() {
    return List.of();
  }

  @Override
  public boolean recognizes(Sample sample) {
    if (!sample.isZip()) {
      return false;
    }
    try (Archive archive = Archive.open(sample.source())) {
      if (Grid.isWorkbook(archive)
          || archive.names().stream().anyMatch(name -> CHECKPOINT_PART.matcher(name).find())) {
        return false;
      }
      return files(archive).stream()
          .filter(entry -> !entry.fileName().endsWith(".npy"))
          .limit(ENTRIES_TO_TRY)
          .anyMatch(entry -> formatOf(entry, sample.options()).isPresent());
    } catch (InputException damaged) {
      // Reading it will say what is wrong; under another name it may be a damaged checkpoint.
      return sample.hasExtension("zip");
    }
  }

  /** The entries that a walk of the unpacked folder would give. */
  private static List<Source> files(Archive archive) {
    List<String> names = archive.names();
    Map<String, DataSetFiles> collections = new HashMap<>();
    names.stream()
        .collect(
            Collectors.groupingBy(
                ZipFormat::folderOf, Collectors.mapping(ZipFormat::fileOf, Collectors.toList())))
        .forEach((folder, files) -> collections.put(folder, DataSetFiles.among(files)));
    return names.stream()
        .filter(name -> isWalked(name, archive))
        .filter(name -> !requireNonNull(collections.get(folderOf(name))).isCompanion(fileOf(name)))
        .flatMap(name -> archive.entry(name).stream())
        .toList();
  }

  private static boolean isWalked(String path, Archive archive) {
    String folder = path.startsWith("./") ? "./" : "";
    for (String name : path.substring(folder.length()).split("/", -1)) {
      String holder = folder;
      Predicate<String> beside = other -> archive.entry(holder + other).isPresent();
      if (Inputs.isHidden(name, beside) || DataSetFiles.isCompanionFolder(name, beside)) {
        return false;
      }
      folder += name + "/";
    }
    return true;
  }

  private static String folderOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  private static String fileOf(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** Archives inside archives are not opened, which bounds nesting; workbooks are. */
  private static Optional<GraphFormat> formatOf(Source entry, ReadOptions options) {
    Sample sample = Sample.of(entry, options);
    if (sample.isZip()) {
      return sample.hasExtension("xlsx")
          ? Optional.<GraphFormat>of(new TableFormat("xlsx"))
              .filter(table -> table.recognizes(sample))
          : Optional.empty();
    }
    return GraphFiles.detect(entry, options);
  }

  @Override
  public void read(Reading reading) {
    ReadOptions given = reading.options();
    ReadOptions options = name().equalsIgnoreCase(given.format()) ? given.withFormat(null) : given;
    List<String> passedOver = new ArrayList<>();
    try (Archive archive = Archive.open(reading.source())) {
      archive.checkExpansion();
      for (Source entry : files(archive)) {
        Reading inner = reading.of(entry, options);
        try {
          formatOf(entry, options)
              .ifPresentOrElse(
                  format -> format.read(inner), () -> passedOver.add(entry.fileName()));
        } catch (InputException fault) {
          if (inner.sinkFailed()) {
            throw fault;
          }
          reading.emit(PendingRecord.failed(fault));
        }
      }
    }
    if (!passedOver.isEmpty()) {
      String example = Words.quote(passedOver.get(0));
      reading.notes().add("entries without graphs, such as " + example + ": " + passedOver.size());
    }
  }
}

package io.kindred.embedders.zoo;

import io.kindred.embedders.train.Targets;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a zoo: {@code model-00000.safetensors} and so on, then {@code labels.csv}. */
public final class ZooFolder {
  public static final String LABELS = "labels.csv";

  private final ZooSettings settings;

  /**
   * Makes the folder, so that a bad one is refused before any training.
   *
   * @throws InputException if it holds files, which would be mixed up with the zoo's
   */
  public ZooFolder(ZooSettings settings) {
    this.settings = settings;
    Path out = settings.out();
    try (Stream<Path> present = Files.list(Files.createDirectories(out))) {
      if (present.findAny().isPresent()) {
        throw new InputException(out.toString(), "the folder is not empty; a zoo needs its own");
      }
    } catch (IOException e) {
      throw new InputException(out.toString(), "cannot be used as a folder", e);
    }
  }

  /** Trains and writes each member in turn. All have the same label names. */
  public void write(IntFunction<ZooMember> members) {
    write(
        ".safetensors",
        (number, file) -> {
          ZooMember member = members.apply(number);
          SafetensorsWriter.write(file, member.tensors(), member.attributes());
          return member.labels();
        });
  }

  /** The same for another format: {@code writer} makes a member's file and gives its labels. */
  public void write(String ending, BiFunction<Integer, Path, Metadata> writer) {
    List<List<?>> table = new ArrayList<>();
    for (int number = 0; number < settings.count(); number++) {
      String id = String.format(Locale.ROOT, "model-%05d%s", number, ending);
      Map<String, Object> labels =
          new TreeMap<>(writer.apply(number, settings.out().resolve(id)).asMap());
      if (table.isEmpty()) {
        table.add(row("id", labels.keySet()));
      }
      table.add(row(id, labels.values()));
      settings.progress().update("training models", number + 1L, settings.count());
    }
    writeTable(settings.out().resolve(LABELS), table);
  }

  /** Writes a line for each vector: its name and its numbers. */
  public static void writeVectors(Path file, Map<String, float[]> vectors) {
    List<List<?>> rows = new ArrayList<>();
    vectors.forEach(
        (name, vector) ->
            rows.add(
                row(name, IntStream.range(0, vector.length).mapToObj(i -> vector[i]).toList())));
    writeTable(file, rows);
  }

  private static void writeTable(Path file, List<List<?>> rows) {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (List<?> row : rows) {
        out.write(row.stream().map(ZooFolder::cell).collect(Collectors.joining(",", "", "\n")));
      }
    } catch (IOException e) {
      throw new InputException(file.toString(), "cannot be written: " + e.getMessage(), e);
    }
  }

  private static List<?> row(String first, Collection<?> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  private static String cell(Object value) {
    String text =
        value instanceof List<?> list
            ? list.stream().map(Object::toString).collect(Collectors.joining(Targets.SEPARATOR))
            : value.toString();
    boolean plain = text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}

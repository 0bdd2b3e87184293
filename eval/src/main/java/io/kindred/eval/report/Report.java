package io.kindred.eval.report;

import io.kindred.index.json.JsonText;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.Version;
import org.jspecify.annotations.Nullable;

/** The results of one run, with what is needed to repeat it. */
public record Report(String name, Journal journal, List<ResultTable> tables) {
  /** Makes the folder of a report. Call it before a long run, so that a bad one fails first. */
  public static void prepare(Path folder) {
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(folder), "report", ".partial"));
    } catch (IOException e) {
      String reason = Files.isRegularFile(folder) ? "it is a file" : "it cannot be written";
      throw new InputException(folder.toString(), "the report needs a folder, but " + reason, e);
    }
  }

  /** The name, the tables, the data's hashes, the settings and the versions. */
  public Map<String, @Nullable Object> toJson() {
    List<?> replies =
        tables.stream()
            .map(t -> JsonText.object("title", t.title(), "columns", t.columns(), "rows", t.rows()))
            .toList();
    Map<String, @Nullable Object> json = JsonText.object("name", name, "tables", replies);
    json.putAll(origins());
    return json;
  }

  /** How the figures came about, by section. */
  Map<String, Map<String, ?>> origins() {
    Map<String, Object> versions = new LinkedHashMap<>();
    versions.put("kindred", Journal.VERSION);
    versions.put("lucene", Version.LATEST.toString());
    versions.put("java", Runtime.version().toString());
    versions.put("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    versions.put("processors", Runtime.getRuntime().availableProcessors());
    Map<String, Map<String, ?>> origins = new LinkedHashMap<>();
    origins.put("settings", journal.settings());
    origins.put("sha256", journal.data());
    origins.put("versions", versions);
    return origins;
  }

  /** Writes {@code NAME.json}, {@code NAME.csv} and {@code NAME.html}, and returns the last. */
  public Path writeTo(Path folder) throws IOException {
    prepare(folder);
    Files.writeString(folder.resolve(name + ".json"), JsonText.of(toJson()) + "\n");
    Files.writeString(folder.resolve(name + ".csv"), Csv.of(tables));
    return Files.writeString(folder.resolve(name + ".html"), new HtmlPage(this).toHtml());
  }
}

package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.Internals;
import io.kindred.index.KindredCollection;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Change items' metadata, without reading or embedding them again.")
public final class UpdateCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Option(
      names = "--metadata",
      required = true,
      paramLabel = "TABLE",
      description = "A table with an id column, whose other columns are merged into the metadata.")
  Path metadata = Path.of("");

  @Option(names = "--clear-empty", description = "An empty cell removes its name from the item.")
  boolean clearEmpty;

  @Option(names = "--id-column", paramLabel = "NAME", description = "The column that holds ids.")
  @Nullable String idColumn;

  @Option(names = "--charset", paramLabel = "NAME", description = "The encoding of the table.")
  @Nullable String charset;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      Table table =
          Tables.read(
              Source.of(metadata), ReadOptions.DEFAULT.withIdColumn(idColumn).withCharset(charset));
      table.notes().forEach(note -> console.note(metadata + ": " + note));
      if (table.byId().isEmpty()) {
        throw new InputException(metadata.toString(), "the table has no rows");
      }
      Map<String, Map<String, @Nullable Object>> changes = new LinkedHashMap<>();
      table.byId().forEach((id, values) -> changes.put(id, changesOf(values, table.columns())));
      List<String> found = Internals.updateMetadata(collection, changes, console);
      Affected.report("updated", changes.keySet(), found, json, console);
    }
  }

  private Map<String, @Nullable Object> changesOf(Metadata row, List<String> columns) {
    Map<String, @Nullable Object> changes = new LinkedHashMap<>(row.asMap());
    if (clearEmpty) {
      columns.forEach(column -> changes.putIfAbsent(column, null));
    }
    return changes;
  }
}

package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.KindredCollection;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.json.JsonText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Delete items from a collection.")
public final class DeleteCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "ID", description = "The items' ids.")
  List<String> ids = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    Set<String> missing = new LinkedHashSet<>(ids);
    List<String> deleted;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      deleted = collection.delete(ids);
    }
    deleted.forEach(missing::remove);
    if (deleted.isEmpty()) {
      throw new NoSuchItemException(String.join("' or '", missing));
    }
    missing.forEach(id -> console.warn("the collection has no item '" + id + "'"));
    if (json) {
      console.printJson(JsonText.object("deleted", deleted.size(), "missing", missing));
    } else {
      console.print(deleted.size() + " deleted.");
    }
  }
}

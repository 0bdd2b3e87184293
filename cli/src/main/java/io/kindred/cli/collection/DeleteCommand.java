package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Delete items from a collection.")
public final class DeleteCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Parameters(index = "1..*", paramLabel = "ID", description = "The items' ids.")
  List<String> ids = new ArrayList<>();

  @Option(
      names = "--filter",
      paramLabel = "EXPR",
      description = "Delete the items that pass this condition; kindred list shows them first.")
  @Nullable String filter;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    if (ids.isEmpty() == (filter == null)) {
      throw new InvalidRequestException("give either the ids to delete, or --filter");
    }
    try (KindredCollection collection = KindredCollection.open(folder)) {
      if (filter == null) {
        Affected.report("deleted", ids, collection.delete(ids), json, console);
      } else {
        Affected.report("deleted", collection.deleteMatching(filter), Set.of(), json, console);
      }
    }
  }
}

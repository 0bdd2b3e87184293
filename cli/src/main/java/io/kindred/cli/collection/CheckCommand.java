package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.KindredCollection;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Verify a collection's files, and name those that are damaged.")
public final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    List<InputException> damage;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      damage = collection.check();
    }
    if (json) {
      console.printJson(
          JsonText.object("sound", damage.isEmpty(), "errors", Replies.errors(damage)));
    } else if (damage.isEmpty()) {
      console.print(Console.printable(folder + " is sound."));
    } else {
      damage.forEach(fault -> console.print(Console.printable(fault.getMessage())));
    }
    if (!damage.isEmpty()) {
      String others = damage.size() > 1 ? " and " + (damage.size() - 1) + " more" : "";
      throw new KindredException(
          "found damage in %s%s; restore the collection from a backup, or index again"
              .formatted(damage.get(0).place(), others));
    }
  }
}

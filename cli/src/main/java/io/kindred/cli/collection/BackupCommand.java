package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.CollectionInfo;
import io.kindred.index.KindredCollection;
import io.kindred.index.json.Replies;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Copy a collection, even while it is served and written.")
public final class BackupCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Parameters(index = "1", paramLabel = "TARGET", description = "A new or empty folder.")
  Path target = Path.of("");

  @Option(names = "--json", description = "Print what the copy holds as JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      collection.backup(target);
    }
    try (KindredCollection copy = KindredCollection.open(target)) {
      CollectionInfo info = copy.info();
      if (json) {
        console.printJson(Replies.info(info));
      } else {
        console.print(
            "Copied %,d items (%,d bytes) to %s.".formatted(info.items(), info.bytes(), target));
      }
    }
  }
}

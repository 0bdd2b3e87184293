package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.store.ShardMerge;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Join collections with the same encoders into a new one, without embedding again.")
public final class MergeCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "A new or empty folder.")
  Path folder = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SHARD",
      description = "Collections that share no id, such as a Spark job's shards.")
  List<Path> shards = new ArrayList<>();

  @Override
  protected void run(Console console) {
    long items = ShardMerge.merge(folder, shards, console);
    try (KindredCollection merged = KindredCollection.open(folder)) {
      if (merged.kind() == Kind.MODELS) {
        // A family may only now be large enough for buckets.
        merged.index(IndexRequest.of().progress(console).build());
      }
    }
    console.print("Merged %,d items into %s.".formatted(items, folder));
  }
}

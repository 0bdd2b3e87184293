package io.kindred.cli.serve;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.KindredCollection;
import io.kindred.index.remote.ClusterLoad;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Put a collection into an OpenSearch cluster, without embedding it again.")
public final class LoadCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "URL",
      description = "Such as http://localhost:9200/drugs. A collection there is replaced.")
  String url = "";

  @Option(names = "--shards", paramLabel = "N", description = "By default 1.")
  int shards = 1;

  @Option(
      names = "--replicas",
      paramLabel = "N",
      description = "The further copies of each shard; by default 1.")
  int replicas = 1;

  @Override
  protected void run(Console console) {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      if (collection.info().hnsw()) {
        console.warn("the HNSW graph stays behind; in the cluster, similar uses the buckets");
      }
    }
    long items =
        ClusterLoad.loadWhole(
            folder, Places.url(url), new ClusterLoad.Shards(shards, replicas), console);
    console.print("Published %,d items at %s.".formatted(items, url));
  }
}

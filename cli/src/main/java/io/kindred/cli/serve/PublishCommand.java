package io.kindred.cli.serve;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.remote.ClusterLoad;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Publish a load that reached OpenSearch whole, but failed at its last steps.")
public final class PublishCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "URL", description = "That of the load.")
  String url = "";

  @Parameters(
      index = "1",
      paramLabel = "INDEX",
      description = "The index that the load's failure named, such as drugs-0a1b2c3d.")
  String index = "";

  @Option(
      names = "--items",
      required = true,
      paramLabel = "N",
      description = "How many it must hold, so that no part of a load is ever published.")
  long items;

  @Option(
      names = "--replicas",
      paramLabel = "N",
      description = "The further copies of each shard; by default 1.")
  int replicas = 1;

  @Override
  protected void run(Console console) {
    ClusterLoad.publishKept(Places.url(url), index, items, replicas);
    console.print("Published %,d items at %s.".formatted(items, url));
  }
}

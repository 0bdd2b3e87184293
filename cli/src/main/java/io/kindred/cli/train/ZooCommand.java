package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.zoo.Zoo;
import io.kindred.embedders.zoo.ZooFolder;
import io.kindred.embedders.zoo.ZooSettings;
import io.kindred.embedders.zoo.Zoos;
import io.kindred.index.InvalidRequestException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Train a seeded zoo of small models, and write it with labels.csv.")
public final class ZooCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "KIND",
      description = "The kind of zoo; leave it out to list them.")
  @Nullable String kind;

  @Option(names = "--out", paramLabel = "DIR", description = "A new or empty folder.")
  @Nullable Path out;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "The number of models; by default 200.")
  int count = 200;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  long seed = 1;

  @Option(
      names = "--images",
      paramLabel = "DIR",
      description = "IDX image files to train on, such as Fashion-MNIST; else generated images.")
  @Nullable Path images;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One of the zoo's settings.")
  Map<String, String> options = new LinkedHashMap<>();

  @Override
  protected void run(Console console) {
    if (kind == null) {
      TextTable table = new TextTable("kind", "description");
      Zoos.all().forEach(zoo -> table.add(zoo.name(), zoo.description()));
      table.printTo(console);
      return;
    }
    Zoo zoo = Zoos.named(kind);
    if (out == null) {
      throw new InvalidRequestException("name the folder to write with --out");
    }
    for (String option : options.keySet()) {
      if (!zoo.options().contains(option)) {
        String known = zoo.options().isEmpty() ? "none" : String.join(", ", zoo.options());
        throw new InvalidRequestException(
            "the zoo %s has no option '%s'; it has %s".formatted(kind, option, known));
      }
    }
    zoo.build(new ZooSettings(out, count, seed, Optional.ofNullable(images), console, options));
    console.print("Wrote %,d models and %s to %s.".formatted(count, ZooFolder.LABELS, out));
  }
}

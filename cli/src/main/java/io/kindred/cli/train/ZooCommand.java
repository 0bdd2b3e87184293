package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.zoo.Zoo;
import io.kindred.embedders.zoo.ZooFolder;
import io.kindred.embedders.zoo.ZooSettings;
import io.kindred.embedders.zoo.Zoos;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.KindredException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Train a seeded zoo of small models, and write it with labels.csv.")
public final class ZooCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "KIND",
      description =
          "The kind of zoo; leave it out to list them, or give only it to see its options.")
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

  @Spec private @Nullable CommandSpec spec;

  @Override
  protected void run(Console console) {
    if (kind == null) {
      TextTable table = new TextTable("kind", "description");
      Zoos.all().forEach(zoo -> table.add(zoo.name(), zoo.description()));
      table.printTo(console);
      console.tell("kindred zoo KIND lists what --set takes.");
      return;
    }
    Zoo zoo = Zoos.named(kind);
    if (out == null) {
      explain(zoo, console);
      return;
    }
    ZooSettings settings =
        new ZooSettings(out, count, seed, Optional.ofNullable(images), console, options);
    try {
      settings.requireFit(zoo);
    } catch (KindredException e) {
      throw new InvalidRequestException(String.valueOf(e.getMessage()));
    }
    zoo.build(settings);
    console.print("Wrote %,d models and %s to %s.".formatted(count, ZooFolder.LABELS, out));
  }

  private void explain(Zoo zoo, Console console) {
    if (spec != null && !spec.commandLine().getParseResult().matchedOptions().isEmpty()) {
      throw new InvalidRequestException("name the folder to write with --out");
    }
    console.print(zoo.name() + ": " + zoo.description());
    console.print("");
    OptionListing.of(zoo).table().printTo(console);
    console.tell((zoo.options().isEmpty() ? "It has no options. " : "") + "--out DIR builds it.");
  }
}

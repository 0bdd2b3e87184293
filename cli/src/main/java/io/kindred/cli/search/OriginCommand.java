package io.kindred.cli.search;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.Origin;
import io.kindred.index.Query;
import io.kindred.index.json.OriginReplies;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Name a model's likeliest parents in a collection, and a merge's shares.")
public final class OriginCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "The collection's folder, or its URL in OpenSearch.")
  String place = "";

  @Parameters(index = "1", arity = "0..1", paramLabel = "QUERY", description = "A checkpoint.")
  @Nullable Path file;

  @Option(names = "--id", paramLabel = "ID", description = "Ask about an item of the collection.")
  @Nullable String id;

  @Option(names = "--timeout", paramLabel = "TIME", description = "By default 60s.")
  String timeout = "60s";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    if ((file == null) == (id == null)) {
      throw new InvalidRequestException("give one of QUERY and --id");
    }
    Query query = id != null ? Query.id(id) : Query.file(requireNonNull(file));
    try (KindredCollection collection = Places.open(place)) {
      Origin origin = collection.origin(query, Arguments.duration(timeout));
      if (json) {
        console.printJson(OriginReplies.origin(origin));
      } else {
        print(origin, console);
      }
      origin.warnings().forEach(console::warn);
    }
  }

  private static void print(Origin origin, Console console) {
    TextTable table = new TextTable("role", "id", "share", "evidence");
    origin.identical().forEach(same -> table.add("identical", same, "", "the same values"));
    for (Origin.Relative parent : origin.parents()) {
      table.add(
          parent.directed() ? "parent" : "parent?", parent.id(), share(parent), parent.evidence());
    }
    origin
        .descendants()
        .forEach(child -> table.add("descendant", child.id(), share(child), child.evidence()));
    origin
        .fits()
        .forEach(model -> table.add("fits", model, "", "it has a matrix for every update"));
    if (origin.parents().isEmpty()) {
      console.print("No parent was found in the collection.");
    }
    if (Stream.of(origin.identical(), origin.parents(), origin.descendants(), origin.fits())
        .anyMatch(list -> !list.isEmpty())) {
      table.printTo(console);
    }
    origin
        .statedBases()
        .forEach(
            claim ->
                console.print(
                    "Its files claim the base %s. That is %s: %s"
                        .formatted(claim.name(), claim.status(), claim.evidence())));
  }

  private static String share(Origin.Relative relative) {
    return String.format(Locale.ROOT, "%.2f", relative.share());
  }
}

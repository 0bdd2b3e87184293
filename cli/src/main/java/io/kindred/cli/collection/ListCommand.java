package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.FacetTables;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.index.Item;
import io.kindred.index.ItemPage;
import io.kindred.index.KindredCollection;
import io.kindred.index.ListRequest;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List a collection's items, one a line, in the order of their ids.")
public final class ListCommand extends Subcommand {
  private static final int PAGE = 2000;

  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder, or its URL.")
  String place = "";

  @Option(names = "--filter", paramLabel = "EXPR", description = "Only items that pass this.")
  String filter = "";

  @Option(
      names = "--fields",
      paramLabel = "LIST",
      split = ",",
      description = "The metadata to print after each id, with tabs between.")
  @Nullable List<String> fields;

  @Option(
      names = "--facets",
      paramLabel = "LIST",
      split = ",",
      description = "Count the values of these names, in place of listing the items.")
  List<String> facets = new ArrayList<>();

  @Option(names = "--count", description = "Print only the number of items.")
  boolean count;

  @Option(
      names = "--json",
      description = "Print JSON: each item with its SMILES or path, and metadata.")
  boolean json;

  @Override
  protected void run(Console console) {
    requireAtMostOne("--fields, --facets and --count", fields != null, !facets.isEmpty(), count);
    ListRequest.Builder request = ListRequest.of().filter(filter).facets(facets);
    Optional.ofNullable(fields).ifPresent(request::fields);
    try (KindredCollection collection = Places.open(place)) {
      if (count || !facets.isEmpty()) {
        summarize(collection.list(request.limit(1).build()), console);
        return;
      }
      collection.listAll(
          request.limit(PAGE).build(),
          page -> {
            page.items().forEach(item -> console.print(line(item)));
            console.requireReader();
          });
    }
  }

  private void summarize(ItemPage page, Console console) {
    page.warnings().forEach(console::warn);
    if (json) {
      Map<String, @Nullable Object> reply = Replies.page(page);
      reply.keySet().removeAll(List.of("items", "cursor"));
      console.printJson(reply);
    } else if (count) {
      console.print(Long.toString(page.total()));
    } else {
      FacetTables.print(page.facets(), console);
    }
  }

  private String line(Item item) {
    if (json) {
      return JsonText.of(Replies.brief(item));
    }
    Map<String, Object> values = new HashMap<>();
    item.metadata().asMap().forEach((name, value) -> values.put(MetadataFields.key(name), value));
    List<Object> cells = new ArrayList<>(List.of(item.id()));
    for (String name : Objects.requireNonNullElse(fields, List.<String>of())) {
      cells.add(values.getOrDefault(MetadataFields.key(name), ""));
    }
    return TextTable.withTabs(cells);
  }
}

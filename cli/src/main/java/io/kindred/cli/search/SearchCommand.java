package io.kindred.cli.search;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.hashing.VectorModule;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.chem.InchiKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Search a collection.")
public final class SearchCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "The collection's folder, or its URL in OpenSearch.")
  String place = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "QUERY",
      description = "SMILES, a file with one graph, or a checkpoint.")
  @Nullable String text;

  @Option(names = "--id", paramLabel = "ID", description = "Search from an item of the collection.")
  @Nullable String id;

  @Option(names = "--smarts", paramLabel = "SMARTS", description = "Search for a SMARTS pattern.")
  @Nullable String smarts;

  @Option(
      names = "--queries",
      paramLabel = "PATH",
      description = "Search for each query of a file or folder; --format smarts reads patterns.")
  @Nullable Path queries;

  @Mixin SearchFlags flags = new SearchFlags();

  @Option(names = "--json", description = "Print one line of JSON for each query.")
  boolean json;

  @Option(names = "--csv", description = "Print CSV.")
  boolean csv;

  @Option(names = "--trec", description = "Print a TREC run.")
  boolean trec;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  protected void run(Console console) throws IOException {
    String sources = "QUERY, --id, --smarts and --queries";
    requireAtMostOne(sources, text != null, id != null, smarts != null, queries != null);
    requireAtMostOne("--json, --csv and --trec", json, csv, trec);
    requireAtMostOne("--cursor and --queries", flags.cursor != null, queries != null);
    requireAtMostOne("--count and --trec", flags.count, trec);
    if (text == null && id == null && smarts == null && queries == null) {
      throw new InvalidRequestException("give one of " + sources);
    }
    if (queries == null && !flags.exhaustive) {
      VectorModule.decline();
    }
    Function<Query, SearchRequest.Builder> requests = flags.requests();
    ResultPrinter printer = new ResultPrinter(console, style(), flags, queries != null);
    try (KindredCollection collection = Places.open(place)) {
      if (queries == null) {
        SearchResult result = search(collection, requests, console);
        printer.print(Objects.requireNonNullElse(id, "1"), result);
      } else {
        new QueryBatch(collection, requests, printer, console)
            .run(queries, reading.get().orElse(Internals.reading(collection)), flags.threads);
      }
    }
  }

  private SearchResult search(
      KindredCollection collection,
      Function<Query, SearchRequest.Builder> requests,
      Console console) {
    try {
      return collection.search(requests.apply(query(collection, console)).build());
    } catch (InputException unreadable) {
      if (text == null || Arguments.file(text).isPresent() || collection.get(text).isEmpty()) {
        throw unreadable;
      }
      throw new InvalidRequestException(
          "'%s' is no query, but the id of an item; search from it with: --id '%1$s'"
              .formatted(text));
    }
  }

  private ResultPrinter.Style style() {
    if (json || csv) {
      return json ? ResultPrinter.Style.JSON : ResultPrinter.Style.CSV;
    }
    return trec ? ResultPrinter.Style.TREC : ResultPrinter.Style.TEXT;
  }

  private Query query(KindredCollection collection, Console console) {
    if (id != null) {
      return Query.id(id);
    } else if (smarts != null) {
      return Query.smarts(smarts);
    }
    String argument = requireNonNull(text);
    if (InchiKeys.isKey(argument) && Arguments.file(argument).isEmpty()) {
      return Query.inchiKey(argument);
    }
    return collection.kind() == Kind.MODELS
        ? Query.file(Path.of(argument))
        : Query.graph(
            Arguments.graph(
                argument, reading.get().orElse(Internals.reading(collection)), console));
  }
}

package io.kindred.cli.search;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.EditCosts;
import io.kindred.index.Ignore;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to answer a query. */
final class SearchFlags {
  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description =
          "Graphs: similar (default), contains, inside, same, edit, tanimoto. Models: lineage"
              + " (default), architecture, similar.")
  @Nullable String mode;

  @Option(names = "-k", paramLabel = "N", description = "The most hits to return; by default 10.")
  @Nullable Integer k;

  @Option(names = "--all", description = "Return every hit.")
  boolean all;

  @Option(names = "--count", description = "Only count the hits.")
  boolean count;

  @Option(names = "--induced", description = "Allow no further edge among the matched nodes.")
  boolean induced;

  @Option(
      names = "--matches",
      paramLabel = "N|all",
      description =
          "With contains or inside: count the matches within each hit, and list up to N of them."
              + " Symmetric matches each count.")
  @Nullable String matches;

  @Option(names = "--stereo", description = "The stereo that the query states must hold.")
  boolean stereo;

  @Option(
      names = "--ignore",
      paramLabel = "LIST",
      split = ",",
      description =
          "Differences to overlook. With same: stereo, charge, isotope, salt, tautomer; with"
              + " contains: charge, isotope, tautomer; with inside: charge, isotope.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--max-distance",
      paramLabel = "T",
      description = "Return the hits within this distance: all of them, unless -k is given.")
  @Nullable Double maxDistance;

  @Option(
      names = "--costs",
      paramLabel = "COSTS",
      description = "Edit costs, as in node-insert=1,edge-delete=2; by default all 1.")
  @Nullable String costs;

  @Option(
      names = "--approximate",
      description =
          "Verify only the likeliest candidates of contains or edit, and rank near misses too.")
  boolean approximate;

  @Option(names = "--exhaustive", description = "Look at every item: the reference.")
  boolean exhaustive;

  @Option(
      names = "--candidates",
      paramLabel = "N",
      description = "How many items to take from the buckets; more is slower and surer.")
  @Nullable Integer candidates;

  @Option(
      names = "--encoder",
      paramLabel = "NAME",
      description = "One of the collection's encoders.")
  @Nullable String encoder;

  @Option(
      names = "--filter",
      paramLabel = "EXPR",
      description = "A condition on metadata, as in 'logp < 3 and source = \"zinc\"'.")
  @Nullable String filter;

  @Option(names = "--sort", paramLabel = "NAME", description = "Order hits by a metadata value.")
  @Nullable String sort;

  @Option(names = "--descending", description = "Sort from the highest value down.")
  boolean descending;

  @Option(
      names = "--fields",
      paramLabel = "LIST",
      split = ",",
      description = "The metadata that hits carry, a molecule's properties too; by default all.")
  @Nullable List<String> fields;

  @Option(
      names = "--facets",
      paramLabel = "LIST",
      split = ",",
      description = "Count the values of these metadata names over all hits.")
  List<String> facets = new ArrayList<>();

  @Option(
      names = "--cursor",
      paramLabel = "TEXT",
      description = "Go on after the page of the same search that gave out this cursor.")
  @Nullable String cursor;

  @Option(names = "--timeout", paramLabel = "TIME", description = "For each query; by default 60s.")
  @Nullable String timeout;

  @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
  int threads = Runtime.getRuntime().availableProcessors();

  /** Checks the options once, and returns what applies them to a query. */
  Function<Query, SearchRequest.Builder> requests() {
    Subcommand.requireAtMostOne("-k, --all and --count", k != null, all, count);
    if (descending && sort == null) {
      throw new InvalidRequestException("--descending needs --sort");
    }
    Optional<Mode> chosen = Optional.ofNullable(mode).map(m -> Names.parse(Mode.class, "mode", m));
    Optional<EditCosts> prices = Optional.ofNullable(costs).map(EditCosts::parse);
    Optional<Duration> deadline = Optional.ofNullable(timeout).map(Arguments::duration);
    Ignore[] ignored = ignored(ignore);
    Optional<Integer> mappings = Optional.ofNullable(matches).map(SearchFlags::mappings);
    return query -> {
      SearchRequest.Builder request = SearchRequest.of(query).threads(threads);
      request.induced(induced).approximate(approximate).exhaustive(exhaustive);
      request.stereo(stereo).ignore(ignored);
      request.facets(facets);
      Optional.ofNullable(fields)
          .map(names -> names.stream().filter(name -> !name.isBlank()).toList())
          .ifPresent(request::fields);
      mappings.ifPresent(request::matches);
      chosen.ifPresent(request::mode);
      prices.ifPresent(request::costs);
      deadline.ifPresent(request::timeout);
      Optional.ofNullable(k).ifPresent(request::k);
      Optional.ofNullable(maxDistance).ifPresent(request::maxDistance);
      Optional.ofNullable(candidates).ifPresent(request::candidates);
      Optional.ofNullable(encoder).ifPresent(request::encoder);
      Optional.ofNullable(cursor).ifPresent(request::cursor);
      Optional.ofNullable(filter).ifPresent(request::filter);
      Optional.ofNullable(sort).ifPresent(name -> request.sortBy(name, descending));
      return all ? request.all() : count ? request.count() : request;
    };
  }

  static Ignore[] ignored(List<String> names) {
    return names.stream()
        .map(name -> Names.parse(Ignore.class, "difference to ignore", name))
        .toArray(Ignore[]::new);
  }

  private static int mappings(String text) {
    try {
      return text.equals("all") ? Integer.MAX_VALUE : Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw new InvalidRequestException(
          "--matches takes a whole number or all, not '" + text + "'");
    }
  }
}

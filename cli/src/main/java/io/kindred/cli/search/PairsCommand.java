package io.kindred.cli.search;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.index.ItemPair;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.PairsRequest;
import io.kindred.index.PairsSummary;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Find all duplicates, near duplicates or kin within a collection.")
public final class PairsCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder, or its URL.")
  String place = "";

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description =
          "same (default for graphs) or lineage (for models); with --max-distance, also tanimoto,"
              + " edit, similar or architecture.")
  @Nullable String mode;

  @Option(
      names = "--max-distance",
      paramLabel = "T",
      description = "The largest distance of a pair.")
  @Nullable Double maxDistance;

  @Option(
      names = "--ignore",
      paramLabel = "LIST",
      split = ",",
      description = "With same: any of stereo, charge, isotope, salt and tautomer.")
  List<String> ignore = new ArrayList<>();

  @Option(names = "--filter", paramLabel = "EXPR", description = "Only among items that pass this.")
  String filter = "";

  @Option(
      names = "--encoder",
      paramLabel = "NAME",
      description = "The collection's encoder to use.")
  @Nullable String encoder;

  @Option(names = "--clusters", description = "Print the groups that pairs connect, one a line.")
  boolean clusters;

  @Option(names = "--timeout", paramLabel = "TIME", description = "For each item; by default 60s.")
  @Nullable String timeout;

  @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
  @Nullable Integer threads;

  @Option(names = "--json", description = "Print JSON Lines, in place of values with tabs between.")
  boolean json;

  @Override
  protected void run(Console console) {
    PairsSummary summary;
    try (KindredCollection collection = Places.open(place)) {
      summary =
          collection.pairs(
              request(collection.kind(), console),
              clusters ? pair -> {} : pair -> print(pair, console));
    }
    for (List<String> ids : clusters ? summary.clusters() : List.<List<String>>of()) {
      console.print(json ? JsonText.of(Replies.cluster(ids)) : TextTable.withTabs(ids));
    }
    summary.warnings().forEach(console::warn);
    if (!summary.undecided().isEmpty()) {
      console.warn(
          "pairs may be missing, as the search failed or ran out of time (--timeout) for: "
              + String.join(", ", summary.undecided()));
    }
    console.tell(
        "%,d pairs, in %,d clusters (%.1f s)."
            .formatted(
                summary.pairs(), summary.clusters().size(), summary.took().toMillis() / 1e3));
  }

  private PairsRequest request(Kind kind, Console console) {
    Mode usual = kind == Kind.MODELS ? Mode.LINEAGE : Mode.SAME;
    PairsRequest.Builder request =
        PairsRequest.of(mode == null ? usual : Names.parse(Mode.class, "mode", mode));
    request.filter(filter).ignore(SearchFlags.ignored(ignore));
    Optional.ofNullable(maxDistance).ifPresent(request::maxDistance);
    Optional.ofNullable(encoder).ifPresent(request::encoder);
    Optional.ofNullable(timeout).map(Arguments::duration).ifPresent(request::timeout);
    Optional.ofNullable(threads).ifPresent(request::threads);
    request.progress(
        (stage, done, total) -> {
          console.requireReader();
          console.update(stage, done, total);
        });
    return request.build();
  }

  private void print(ItemPair pair, Console console) {
    console.print(
        json
            ? JsonText.of(Replies.pair(pair))
            : TextTable.withTabs(List.of(pair.a(), pair.b(), pair.distance())));
  }
}

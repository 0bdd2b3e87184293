package io.kindred.cli.eval;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.search.QueryFiles;
import io.kindred.eval.collection.Inventory;
import io.kindred.eval.collection.NamedQuery;
import io.kindred.eval.report.Journal;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.smarts.SmartsFile;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which queries a collection is evaluated with. */
final class SweepQueries {
  private static final int USUAL_SAMPLE = 100;

  @Option(names = "--queries", paramLabel = "PATH", description = "A file or folder of queries.")
  @Nullable Path path;

  @Option(
      names = "--query-metadata",
      paramLabel = "CSV",
      description = "A table with an id column, which gives the queries their metadata.")
  @Nullable Path table;

  @Option(
      names = "--sample",
      paramLabel = "N",
      description = "Without --queries, ask with this many of the items; by default 100.")
  @Nullable Integer sample;

  @Option(names = "--seed", paramLabel = "N", description = "Of the sample; by default 1.")
  long seed = 1;

  @Mixin ReadingOptions reading = new ReadingOptions();

  boolean arePatterns() {
    return path != null && SmartsFile.holdsPatterns(path, reading.get());
  }

  void describe(Journal journal) {
    if (path == null) {
      journal.recordSetting("sample", sampleSize()).recordSetting("seed", seed);
    } else {
      journal.recordSetting("reading", reading.get().signature());
    }
  }

  /** Items of the collection, among those whose id is eligible. */
  List<NamedQuery> sample(Inventory inventory, Predicate<String> eligible) {
    if (table != null) {
      throw new InvalidRequestException("--query-metadata needs --queries");
    }
    if (sampleSize() < 1) {
      throw new InvalidRequestException("--sample must be at least 1, not " + sample);
    }
    return inventory.sample(sampleSize(), eligible, new Random(seed));
  }

  private int sampleSize() {
    return Objects.requireNonNullElse(sample, USUAL_SAMPLE);
  }

  /** The readable queries of {@code --queries}. */
  List<NamedQuery> read(KindredCollection collection, Console console) {
    Subcommand.requireAtMostOne("--queries and --sample", true, sample != null);
    Map<String, Metadata> rows = metadata(console);
    List<NamedQuery> queries = new ArrayList<>();
    ReadOptions options = reading.get().orElse(Internals.reading(collection));
    for (Supplier<NamedQuery> unread :
        QueryFiles.read(requireNonNull(path), options, collection.kind(), console::note)) {
      try {
        NamedQuery query = unread.get();
        Metadata metadata = query.metadata().with(rows.getOrDefault(query.id(), Metadata.EMPTY));
        queries.add(new NamedQuery(query.id(), query.query(), metadata, false));
      } catch (InputException e) {
        console.tell("skipped " + e.getMessage());
      }
    }
    if (queries.isEmpty()) {
      throw new InputException(path.toString(), "it holds no query that can be read");
    }
    return queries;
  }

  private Map<String, Metadata> metadata(Console console) {
    if (table == null) {
      return Map.of();
    }
    Table read = Tables.read(Source.of(table), reading.get());
    read.notes().forEach(note -> console.warn(table + ": " + note));
    return read.byId();
  }
}

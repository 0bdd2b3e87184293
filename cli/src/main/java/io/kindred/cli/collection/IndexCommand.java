package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.IndexRequest;
import io.kindred.index.IndexSummary;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Names;
import io.kindred.index.json.Replies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Add graphs or models to a collection, making it if need be.")
public final class IndexCommand extends Subcommand {
  private static final int WARNINGS_SHOWN = 20;

  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder.")
  Path folder = Path.of("");

  @Parameters(
      index = "1..*",
      paramLabel = "PATH",
      description = "Files and folders to index; - is standard input.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "graphs or models; by default that of most files.")
  @Nullable String kind;

  @Option(
      names = "--encoder",
      paramLabel = "FILE",
      description = "Add an encoder from kindred train, under its file's name.")
  List<Path> encoders = new ArrayList<>();

  @Option(
      names = "--metadata",
      paramLabel = "TABLE",
      description = "A table with an id column, whose other columns become metadata.")
  @Nullable Path metadata;

  @Option(names = "--id-prefix", paramLabel = "TEXT", description = "Put this before every id.")
  String idPrefix = "";

  @Option(names = "--strict", description = "Fail at the first bad record, changing nothing.")
  boolean strict;

  @Option(
      names = "--sync",
      description =
          "Also delete what earlier runs read from these paths and is gone; skip unchanged files.")
  boolean sync;

  @Option(
      names = "--hnsw",
      negatable = true,
      description =
          "Keep an HNSW graph for similar: quicker to search, larger and slower to build.")
  @Nullable Boolean hnsw;

  @Option(
      names = "--tanimoto",
      negatable = true,
      description = "Keep an index for the mode tanimoto.")
  @Nullable Boolean tanimoto;

  @Option(
      names = "--inchi-keys",
      negatable = true,
      description = "Keep an index of InChIKeys, which makes indexing several times slower.")
  @Nullable Boolean inchiKeys;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), simd, nd4j or gpu.")
  String backend = "auto";

  @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
  @Nullable Integer threads;

  @Option(names = "--json", description = "Print the summary as JSON.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  protected void run(Console console) {
    if (paths.isEmpty()
        && encoders.isEmpty()
        && kind == null
        && hnsw == null
        && tanimoto == null
        && inchiKeys == null) {
      throw new InvalidRequestException("name the files to index: kindred index DIR PATH...");
    }
    IndexRequest.Builder request = IndexRequest.of(paths.toArray(Path[]::new));
    request.idPrefix(idPrefix).strict(strict).sync(sync).progress(console);
    request.onRejected(error -> console.tell("skipped " + error.getMessage()));
    reading.applyTo(request);
    encoders.forEach(request::encoder);
    Optional.ofNullable(kind)
        .ifPresent(name -> request.kind(Names.parse(Kind.class, "kind", name)));
    Optional.ofNullable(metadata).ifPresent(request::metadata);
    Optional.ofNullable(hnsw).ifPresent(request::hnsw);
    Optional.ofNullable(tanimoto).ifPresent(request::tanimoto);
    Optional.ofNullable(inchiKeys).ifPresent(request::inchiKeys);
    request.backend(backend);
    Optional.ofNullable(threads).ifPresent(request::threads);
    IndexSummary summary;
    try (KindredCollection collection = KindredCollection.openOrCreate(folder)) {
      summary = collection.index(request.build());
    }
    showWarnings(summary, console);
    if (json) {
      console.printJson(Replies.summary(summary));
    } else {
      console.print(describe(summary, folder));
    }
  }

  static void showWarnings(IndexSummary summary, Console console) {
    summary.warnings().stream().limit(WARNINGS_SHOWN).forEach(console::note);
    if (summary.warnings().size() > WARNINGS_SHOWN) {
      console.note("there are more; --json lists the first thousand");
    }
  }

  public static String describe(IndexSummary summary, Path folder) {
    return "%,d added, %,d replaced, %,d rejected%s%s%s%s%s. %s holds %,d items (%.1f s)."
        .formatted(
            summary.added(),
            summary.replaced(),
            summary.rejected(),
            mention(summary.deleted(), "deleted"),
            mention(summary.unchanged(), "files unchanged"),
            mention(summary.repeats(), "repeats stored once"),
            mention(summary.renamed(), "renamed for a taken id"),
            mention(summary.passedOver(), "other files passed over"),
            folder,
            summary.items(),
            summary.took().toMillis() / 1e3);
  }

  private static String mention(long count, String what) {
    return count == 0 ? "" : "; %,d %s".formatted(count, what);
  }
}

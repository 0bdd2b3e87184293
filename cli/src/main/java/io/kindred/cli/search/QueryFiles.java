package io.kindred.cli.search;

import io.kindred.eval.collection.NamedQuery;
import io.kindred.index.Kind;
import io.kindred.index.Query;
import io.kindred.index.input.Selection;
import io.kindred.index.smarts.SmartsFile;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Finds the queries of a file or folder. */
public final class QueryFiles {
  private QueryFiles() {}

  /** The queries, still unread: reading one may throw {@link InputException}. */
  public static List<Supplier<NamedQuery>> read(
      Path path, ReadOptions options, Kind kind, Consumer<String> notes) {
    List<Input> inputs = Inputs.expand(List.of(path));
    List<Supplier<NamedQuery>> queries = new ArrayList<>();
    if (SmartsFile.holdsPatterns(path, options)) {
      for (Input input : inputs) {
        for (SmartsFile.Entry entry : SmartsFile.read(input.source(), options)) {
          queries.add(() -> bare(entry.id(), Query.smarts(entry.checkedPattern())));
        }
      }
      return queries;
    }
    for (Input input : Selection.of(inputs, kind, options).inputs()) {
      if (kind == Kind.MODELS) {
        Path file = input.source().path().orElse(path);
        queries.add(() -> bare(input.relativeName(), Query.file(file)));
      } else {
        GraphFiles.read(input.source(), options, pending -> queries.add(() -> named(pending)))
            .notes()
            .forEach(note -> notes.accept(input.source().name() + ": " + note));
      }
    }
    return queries;
  }

  private static NamedQuery bare(String id, Query query) {
    return new NamedQuery(id, query, Metadata.EMPTY, false);
  }

  private static NamedQuery named(PendingRecord pending) {
    GraphRecord record = pending.parseQuery();
    return new NamedQuery(record.id(), Query.graph(record.graph()), record.metadata(), false);
  }
}

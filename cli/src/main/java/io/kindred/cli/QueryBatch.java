package io.kindred.cli;

import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.match.Workers;
import io.kindred.index.smarts.SmartsFile;
import io.kindred.index.write.Selection;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Searches for each query of a file, several at a time, and prints the results in their order. */
final class QueryBatch {
  /** Queries searched between two printings, for each thread. */
  private static final int WINDOW = 64;

  private record Named(String id, Query query) {}

  private record Answer(String id, @Nullable SearchResult result, @Nullable String fault) {}

  private final KindredCollection collection;
  private final Function<Query, SearchRequest.Builder> requests;
  private final ResultPrinter printer;
  private final Console console;
  private final List<Supplier<Named>> queries = new ArrayList<>();

  QueryBatch(
      KindredCollection collection,
      Function<Query, SearchRequest.Builder> requests,
      ResultPrinter printer,
      Console console) {
    this.collection = collection;
    this.requests = requests;
    this.printer = printer;
    this.console = console;
  }

  void run(Path path, ReadOptions options, int threads) throws IOException {
    read(path, options);
    int answered = 0;
    int window = WINDOW * Math.max(1, threads);
    for (int from = 0; from < queries.size() && console.isRead(); from += window) {
      List<Supplier<Named>> part = queries.subList(from, Math.min(queries.size(), from + window));
      Answer[] answers = new Answer[part.size()];
      int each = queries.size() > threads ? Math.min(1, threads) : threads;
      Workers.run(part.size(), threads, () -> i -> answers[i] = answer(part.get(i), each));
      for (Answer answer : answers) {
        if (answer.result == null) {
          console.tell("skipped " + answer.fault);
        } else {
          answered++;
          printer.print(answer.id, answer.result);
        }
      }
      console.update("searching", (long) from + part.size(), queries.size());
    }
    if (answered == 0 && console.isRead()) {
      throw new InputException(path.toString(), "it holds no query that can be read");
    }
  }

  private Answer answer(Supplier<Named> unread, int threads) {
    try {
      Named named = unread.get();
      SearchRequest request = requests.apply(named.query).threads(threads).build();
      return new Answer(named.id, collection.search(request), null);
    } catch (InputException e) {
      return new Answer("", null, e.getMessage());
    }
  }

  private void read(Path path, ReadOptions options) {
    List<Input> inputs = Inputs.expand(List.of(path));
    if ("smarts".equalsIgnoreCase(options.format())) {
      for (Input input : inputs) {
        for (SmartsFile.Entry entry : SmartsFile.read(input.source(), options)) {
          queries.add(() -> new Named(entry.id(), Query.smarts(entry.checkedPattern())));
        }
      }
      return;
    }
    Kind kind = collection.kind();
    for (Input input : Selection.of(inputs, kind, options).inputs()) {
      if (kind == Kind.MODELS) {
        Path file = input.source().path().orElse(path);
        queries.add(() -> new Named(input.relativeName(), Query.file(file)));
      } else {
        GraphFiles.read(input.source(), options, pending -> queries.add(() -> named(pending)));
      }
    }
  }

  private static Named named(PendingRecord pending) {
    GraphRecord record = pending.parseQuery();
    return new Named(record.id(), Query.graph(record.graph()));
  }
}

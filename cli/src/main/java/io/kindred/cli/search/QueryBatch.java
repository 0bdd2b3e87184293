package io.kindred.cli.search;

import io.kindred.cli.common.Console;
import io.kindred.eval.collection.NamedQuery;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.concurrent.Workers;
import io.kindred.storage.InputException;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Searches for each query of a file, several at a time, and prints the results in their order. */
final class QueryBatch {
  /** Queries searched between two printings, for each thread. */
  private static final int WINDOW = 64;

  private record Answer(String id, @Nullable SearchResult result, @Nullable String fault) {}

  private final KindredCollection collection;
  private final Function<Query, SearchRequest.Builder> requests;
  private final ResultPrinter printer;
  private final Console console;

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
    List<Supplier<NamedQuery>> queries =
        QueryFiles.read(path, options, collection.kind(), console::note);
    int answered = 0;
    int window = WINDOW * Math.max(1, threads);
    for (int from = 0; from < queries.size() && console.isRead(); from += window) {
      List<Supplier<NamedQuery>> part =
          queries.subList(from, Math.min(queries.size(), from + window));
      Answer[] answers = new Answer[part.size()];
      int each = queries.size() > threads ? Math.min(1, threads) : threads;
      Workers.runLong(part.size(), threads, () -> i -> answers[i] = answer(part.get(i), each));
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

  private Answer answer(Supplier<NamedQuery> unread, int threads) {
    try {
      NamedQuery named = unread.get();
      SearchRequest request = requests.apply(named.query()).threads(threads).build();
      return new Answer(named.id(), collection.search(request), null);
    } catch (InputException e) {
      return new Answer("", null, e.getMessage());
    }
  }
}

package io.kindred.cli.demo;

import io.kindred.cli.collection.IndexCommand;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.search.CompareCommand;
import io.kindred.cli.search.ResultPrinter;
import io.kindred.cli.serve.ServeCommand;
import io.kindred.embedders.lineage.disguise.LineageDemo;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.server.KindredServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Index real molecules and a few models, and show each kind of search.")
public final class DemoCommand extends Subcommand {
  private static final String ASPIRIN = "CC(=O)Oc1ccccc1C(=O)O";
  private static final int HITS = 5;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where to work; by default kindred-demo.")
  Path folder = Path.of("kindred-demo");

  @Option(
      names = "--serve",
      description = "Then serve the collections, with a page to search them.")
  boolean serve;

  @Option(names = "--port", paramLabel = "N", description = "For --serve; by default 8080.")
  int port = ServeCommand.DEFAULT_PORT;

  /** How the user called the launcher, so that the commands shown can be pasted. */
  private final String kindred = System.getProperty("kindred.command", "kindred");

  @Override
  protected void run(Console console) throws IOException {
    Path molecules = folder.resolve("molecules");
    Path files = folder.resolve("files");
    showMolecules(molecules, files, console);
    showModels(folder.resolve("models"), files, console);
    console.print("\nTry next:");
    console.print("  " + command("search", molecules, "--smarts", "[CX3](=O)[OX2H]", "--count"));
    console.print("  " + command("compare", ASPIRIN, "CC(=O)Nc1ccc(O)cc1"));
    console.print("  " + command("index", "my-collection", "my-molecules.smi"));
    console.print("  " + command("serve", folder) + "   # a page with all this in pictures");
    if (serve) {
      console.print("\nOpen the address below in a browser. Click an example, or draw a molecule;");
      console.print(
          "then choose 'models', and drop " + files.resolve("suspect.safetensors") + " on it.");
      ServeCommand.serve(KindredServer.start(folder, port, console::warn), console);
    }
  }

  private void showMolecules(Path at, Path files, Console console) throws IOException {
    List<Path> molecules = DemoMolecules.write(files);
    try (KindredCollection collection = KindredCollection.openOrCreate(at)) {
      console.print("Index well-known drugs and the ring systems of ChEBI, training an encoder:");
      index(collection, at, molecules, DemoMolecules.writeProperties(molecules, files), console);
      Tour tour = new Tour(collection, at, console);
      tour.bySmiles("Which molecules contain a beta-lactam ring?", "O=C1CCN1", Mode.CONTAINS);
      tour.byId("Which lie inside morphine?", "morphine", Mode.INSIDE);
      tour.bySmiles("Which are the fewest edits away from aspirin?", ASPIRIN, Mode.EDIT);
      tour.byId("Which does the encoder find similar to diazepam?", "diazepam", Mode.SIMILAR);
      tour.byId("And which by Tanimoto similarity?", "diazepam", Mode.TANIMOTO);
      tour.nearMisses(
          "None contains iodoaspirin. Which come nearest?",
          ASPIRIN.replace("c1ccccc1", "c1ccc(I)cc1"));
    }
  }

  private void showModels(Path at, Path files, Console console) {
    Path suspect = LineageDemo.write(files);
    try (KindredCollection collection = KindredCollection.openOrCreate(at)) {
      console.print("\nIndex a few small models of one architecture, trained just now:");
      List<Path> models = List.of(files.resolve("models"), files.resolve("descendants"));
      index(collection, at, models, null, console);
      SearchResult result =
          new Tour(collection, at, console)
              .show(
                  "One was fine-tuned, and its neurons shuffled and rescaled. Which?",
                  SearchRequest.of(Query.file(suspect)).build(),
                  suspect);
      for (Hit hit : result.hits().subList(0, Math.min(1, result.hits().size()))) {
        CompareCommand.evidence(hit.relation().orElseThrow()).printTo(console);
      }
      new Tour(collection, at, console)
          .byId(
              "Which do what run-1 does, though trained apart?", "run-1.safetensors", Mode.SIMILAR);
    }
  }

  private void index(
      KindredCollection collection,
      Path at,
      List<Path> paths,
      @Nullable Path metadata,
      Console console) {
    List<Object> arguments = new ArrayList<>(List.of("index", at));
    arguments.addAll(paths);
    IndexRequest.Builder request = IndexRequest.of(paths.toArray(Path[]::new)).progress(console);
    if (metadata != null) {
      arguments.addAll(List.of("--metadata", metadata));
      request.metadata(metadata);
    }
    console.print("$ " + command(arguments.toArray()));
    console.flush();
    console.print(IndexCommand.describe(collection.index(request.build()), at));
  }

  private String command(Object... arguments) {
    StringJoiner line = new StringJoiner(" ").add(kindred);
    for (Object argument : arguments) {
      String word = argument.toString();
      line.add(word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
    }
    return line.toString();
  }

  /** Shows searches with the commands that would run them. */
  private final class Tour {
    private final KindredCollection collection;
    private final Path at;
    private final Console console;

    Tour(KindredCollection collection, Path at, Console console) {
      this.collection = collection;
      this.at = at;
      this.console = console;
    }

    void bySmiles(String question, String smiles, Mode mode) {
      show(question, request(Query.smiles(smiles), mode), smiles, "--mode", mode, "-k", HITS);
    }

    void byId(String question, String id, Mode mode) {
      show(question, request(Query.id(id), mode), "--id", id, "--mode", mode, "-k", HITS);
    }

    void nearMisses(String question, String smiles) {
      SearchRequest request =
          SearchRequest.of(Query.smiles(smiles))
              .mode(Mode.CONTAINS)
              .approximate(true)
              .k(HITS)
              .build();
      show(question, request, smiles, "--mode", Mode.CONTAINS, "--approximate", "-k", HITS);
    }

    private SearchRequest request(Query query, Mode mode) {
      return SearchRequest.of(query).mode(mode).k(HITS).build();
    }

    SearchResult show(String question, SearchRequest request, Object... arguments) {
      console.print("\n" + question);
      console.print(
          "$ " + command(Stream.concat(Stream.of("search", at), Stream.of(arguments)).toArray()));
      SearchResult result = collection.search(request);
      ResultPrinter.table(result).printTo(console);
      return result;
    }
  }
}

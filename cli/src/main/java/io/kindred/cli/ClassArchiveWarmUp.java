package io.kindred.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;

/** Runs one search of each kind, so that the launcher can archive the classes that they load. */
final class ClassArchiveWarmUp {
  private ClassArchiveWarmUp() {}

  /** Takes the folder of any collection of molecules. */
  public static void main(String[] args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    for (String options :
        List.of(
            "Nc1ccccc1 --mode contains",
            "CCO --mode inside --csv",
            "CCO --mode edit --json",
            "CCO --mode similar",
            "--smarts [CX3]=O --count")) {
      Stream<String> line =
          Stream.concat(Stream.of("search", args[0]), Stream.of(options.split(" ")));
      Main.run(line.toArray(String[]::new), nowhere, nowhere);
    }
  }
}

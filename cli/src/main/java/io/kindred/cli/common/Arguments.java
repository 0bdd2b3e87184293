package io.kindred.cli.common;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.search.QueryResolver;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the arguments that several commands take. */
public final class Arguments {
  private static final Map<String, Double> SECONDS_PER_UNIT =
      Map.of("ms", 1e-3, "s", 1.0, "", 1.0, "m", 60.0, "min", 60.0, "h", 3600.0);

  private Arguments() {}

  /** A time such as {@code 500ms}, {@code 10s} or {@code 2m}. A bare number is in seconds. */
  public static Duration duration(String text) {
    var parts = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+) *([a-z]*)").matcher(text.strip());
    Double unit = parts.matches() ? SECONDS_PER_UNIT.get(parts.group(2)) : null;
    if (unit == null) {
      throw new InvalidRequestException("'" + text + "' is no time; write 500ms, 10s or 2m");
    }
    return Duration.ofNanos((long) (Double.parseDouble(parts.group(1)) * unit * 1e9));
  }

  /** The file that an argument names, if there is one; {@code -} is standard input. */
  public static Optional<Source> file(String argument) {
    if (argument.equals("-")) {
      return Optional.of(Source.standardInput());
    }
    try {
      Path path = Path.of(argument);
      return !argument.isEmpty() && Files.exists(path)
          ? Optional.of(Source.of(path))
          : Optional.empty();
    } catch (InvalidPathException notAPath) {
      return Optional.empty();
    }
  }

  /** The graph of a file, or else of SMILES text. */
  public static Graph graph(String argument, ReadOptions options, Console console) {
    Optional<Source> file = file(argument);
    if (file.isPresent()) {
      return QueryResolver.onlyGraph(file.get(), options, console::note);
    }
    try {
      return Smiles.parseQuery(argument);
    } catch (InputException e) {
      boolean looksLikeFile = argument.matches("[./~].*|.*\\.[a-z][a-z0-9]+");
      throw looksLikeFile ? new InputException(argument, "no such file", e) : e;
    }
  }
}

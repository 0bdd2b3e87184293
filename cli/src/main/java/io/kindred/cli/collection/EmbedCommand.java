package io.kindred.cli.collection;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write an encoder's vectors of a collection's items, for NumPy.")
public final class EmbedCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder, or its URL.")
  String place = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "An .npz file, which gets the arrays ids and vectors.")
  Path out = Path.of("");

  @Option(names = "--encoder", paramLabel = "NAME", description = "By default that of similar.")
  @Nullable String encoder;

  @Override
  protected void run(Console console) throws IOException {
    if (!out.toString().endsWith(".npz")) {
      throw new InvalidRequestException("--out must end in .npz, as the file holds two arrays");
    }
    Path partial = out.resolveSibling(out.getFileName() + ".partial");
    try (KindredCollection collection = Places.open(place)) {
      long rows;
      try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(partial))) {
        rows = collection.writeVectors(encoder, file);
      }
      Files.move(partial, out, StandardCopyOption.ATOMIC_MOVE);
      long without = collection.info().items() - rows;
      if (without > 0) {
        console.warn("%,d items are left out, as the encoder did not take them".formatted(without));
      }
      console.print("Wrote %,d vectors to %s.".formatted(rows, out));
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}

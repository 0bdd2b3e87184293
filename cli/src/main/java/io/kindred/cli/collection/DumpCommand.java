package io.kindred.cli.collection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Places;
import io.kindred.cli.common.Subcommand;
import io.kindred.index.KindredCollection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Write a collection as JSON Lines, which index reads back whole.")
public final class DumpCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The collection's folder, or its URL.")
  String place = "";

  @Override
  protected void run(Console console) throws IOException {
    try (KindredCollection collection = Places.open(place)) {
      collection.dump(new Lines(console));
    }
  }

  /** Passes UTF-8 on to the console, a line at a time. */
  private static final class Lines extends OutputStream {
    private static final int CHECK_EVERY = 1000;

    private final Console console;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private long lines;

    Lines(Console console) {
      this.console = console;
    }

    @Override
    public void write(int next) {
      if (next != '\n') {
        line.write(next);
        return;
      }
      console.print(line.toString(UTF_8));
      line.reset();
      if (++lines % CHECK_EVERY == 0) {
        console.requireReader();
      }
    }
  }
}

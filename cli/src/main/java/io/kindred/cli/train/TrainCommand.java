package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.train.Check;
import io.kindred.eval.report.LossPlot;
import io.kindred.index.Internals;
import io.kindred.index.TrainingRequest;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.train.RunRecorder;
import io.kindred.index.train.Training;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Train an encoder on graphs or models, and save it to a file.")
public final class TrainCommand extends Subcommand {
  private static final Duration SAVE_EVERY = Duration.ofSeconds(5);

  @Parameters(arity = "1..*", paramLabel = "PATH", description = "Files and folders to learn from.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--encoder",
      paramLabel = "NAME",
      description =
          "One of those that kindred encoders lists; by default gated, tokens for similar, or mvprobe for models.")
  @Nullable String architecture;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The file to write.")
  Path out = Path.of("");

  @Mixin TaskOptions task = new TaskOptions();

  @Option(names = "--steps", paramLabel = "N", description = "By default the encoder's own choice.")
  @Nullable Integer steps;

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  long seed = 1;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), simd, nd4j or gpu.")
  String backend = "auto";

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One of the encoder's settings.")
  Map<String, String> options = new LinkedHashMap<>();

  @Option(names = "--threads", paramLabel = "N", description = "By default one per processor.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--resume", description = "Go on from the state that an interrupted run saved.")
  boolean resume;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the loss and the validation error as a PNG file.")
  @Nullable Path plot;

  @Option(names = "--json", description = "Print the provenance as JSON.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  protected void run(Console console) throws IOException {
    requireWritable(out, "encoder");
    if (plot != null) {
      requireWritable(plot, "plot");
    }
    Training training = Training.onFiles(Internals.job(request(console)));
    Path state = out.resolveSibling(out.getFileName() + ".state");
    RunRecorder recorder = new RunRecorder(state, training.fingerprint(), SAVE_EVERY);
    if (resume) {
      console.note(
          Files.exists(state)
              ? "resuming after %,d steps".formatted(recorder.resume())
              : "there is no " + state + " to resume from, so training starts afresh");
    }
    Encoder<?> encoder = training.run(recorder);
    EncoderStore.write(encoder.toBytes(), out);
    Files.deleteIfExists(state);
    if (plot != null) {
      draw(encoder.architecture(), recorder.checks(), plot, console);
    }
    report(encoder, console);
  }

  private TrainingRequest request(Console console) {
    TrainingRequest.Builder request = TrainingRequest.of(paths.toArray(Path[]::new));
    request.seed(seed).backend(backend).threads(threads).progress(console).onWarning(console::warn);
    Optional.ofNullable(architecture).ifPresent(request::encoder);
    Optional.ofNullable(steps).ifPresent(request::steps);
    options.forEach(request::option);
    task.applyTo(request, console);
    Internals.setReading(request, reading.get());
    return request.build();
  }

  private static void requireWritable(Path file, String content) throws IOException {
    Path parent = file.toAbsolutePath().getParent();
    if (parent == null
        || Files.isDirectory(file)
        || !Files.isWritable(Files.createDirectories(parent))) {
      throw new InputException(
          file.toString(), "the " + content + " cannot be written there; name a file");
    }
  }

  private void draw(String name, List<List<Check>> checks, Path file, Console console)
      throws IOException {
    if (checks.isEmpty()) {
      console.warn("this training recorded no losses, so there is no plot");
      return;
    }
    Optional<byte[]> png = LossPlot.of("Training " + name, checks);
    if (png.isPresent()) {
      Files.write(file, png.get());
    } else {
      console.warn("this Java has no fonts to draw with, so there is no plot");
    }
  }

  private void report(Encoder<?> encoder, Console console) {
    Map<String, Object> provenance = encoder.provenance().asMap();
    if (Objects.equals(provenance.get("steps"), 0L) && !Objects.equals(steps, 0)) {
      console.warn("there was too little to learn from, so the encoder is seeded and untrained");
    }
    if (Objects.equals(provenance.get("diverged"), true)) {
      console.warn(
          "training diverged by step %s, so the encoder is that of step %s; try a lower --set rate"
              .formatted(provenance.get("steps"), provenance.get("bestStep")));
    }
    if (json) {
      console.printJson(
          JsonText.object(
              "file", out, "architecture", encoder.architecture(), "provenance", provenance));
      return;
    }
    TextTable table = new TextTable("provenance", "value");
    provenance.forEach(table::add);
    table.printTo(console);
    console.tell("Saved. Add it to a collection with: kindred index DIR --encoder " + out);
  }
}

package io.kindred.cli;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Task;
import io.kindred.index.Kind;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.Subjects;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.write.Selection;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Print what a trained encoder predicts about models.")
final class PredictCommand extends Subcommand {
  @Parameters(arity = "1..*", paramLabel = "PATH", description = "Checkpoints, or folders of them.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--encoder",
      required = true,
      paramLabel = "FILE",
      description = "An encoder that kindred train fitted to labels.")
  Path file = Path.of("");

  @Option(names = "--json", description = "Print one line of JSON for each model.")
  boolean json;

  @Override
  void run(Console console) {
    Encoder<?> encoder = EncoderStore.read(file);
    if (encoder.task().kind() != Task.Kind.PREDICT) {
      throw new InputException(
          file.toString(), "it was not trained on labels, and predicts nothing");
    }
    List<Input> inputs =
        Selection.of(Inputs.expand(paths), Kind.MODELS, ReadOptions.DEFAULT).inputs();
    TextTable table = new TextTable("id", "predictions");
    int predicted = 0;
    for (Input input : inputs) {
      try {
        Metadata predictions = Subjects.encode(input.source(), encoder).predictions();
        table.add(input.relativeName(), predictions);
        if (json) {
          console.printJson(
              JsonText.object("id", input.relativeName(), "predictions", predictions));
        }
        console.update("predicting", ++predicted, inputs.size());
      } catch (InputException e) {
        console.tell("skipped " + e.getMessage());
      }
    }
    if (predicted == 0) {
      throw new KindredException("found no model that this encoder can take");
    }
    if (!json) {
      table.printTo(console);
    }
  }
}

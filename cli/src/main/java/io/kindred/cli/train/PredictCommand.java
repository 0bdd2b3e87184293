package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.Task;
import io.kindred.embedders.property.PropertyEncoder;
import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.train.Training;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.graph.read.PendingRecord;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Print what a trained encoder predicts about graphs, nodes or models.")
public final class PredictCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "Graph files, checkpoints, or folders of them.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--encoder",
      required = true,
      paramLabel = "FILE",
      description = "An encoder that kindred train fitted to labels.")
  Path file = Path.of("");

  @Option(names = "--json", description = "Print one line of JSON for each item.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  private final TextTable table = new TextTable("id", "name", "predictions");
  private int predicted;

  @Override
  protected void run(Console console) {
    Encoder<?> encoder = EncoderStore.read(file);
    if (encoder.task().kind() != Task.Kind.PREDICT) {
      throw new InputException(
          file.toString(), "it was not trained on labels, and predicts nothing");
    }
    Kind kind = encoder.input() == Graph.class ? Kind.GRAPHS : Kind.MODELS;
    List<Input> inputs = Selection.of(Inputs.expand(paths), kind, reading.get()).inputs();
    for (Input input : inputs) {
      try {
        if (kind == Kind.GRAPHS) {
          GraphFiles.read(input.source(), reading.get(), each -> predict(each, encoder, console))
              .notes()
              .forEach(note -> console.note(input.source().name() + ": " + note));
        } else {
          add(
              input.relativeName(),
              "",
              QueryResolver.encode(input.source(), encoder).predictions(),
              console);
        }
      } catch (InputException e) {
        console.tell("skipped " + e.getMessage());
      }
    }
    if (predicted == 0) {
      throw new KindredException(
          "found no " + (kind == Kind.GRAPHS ? "graph" : "model") + " that this encoder can take");
    }
    table.printTo(console);
  }

  private void predict(PendingRecord pending, Encoder<?> encoder, Console console) {
    try {
      predict(pending.parse(), encoder, console);
    } catch (InputException e) {
      console.tell("skipped " + e.getMessage());
    }
  }

  private void predict(GraphRecord record, Encoder<?> encoder, Console console) {
    try {
      if (encoder instanceof PropertyEncoder property && property.isOfNodes()) {
        List<Metadata> nodes = property.predictNodes(record.graph());
        for (int node = 0; node < nodes.size(); node++) {
          List<String> names = record.graph().nodeNames();
          add(
              Training.nodeId(record.id(), node),
              names.isEmpty() ? "" : names.get(node),
              nodes.get(node),
              console);
        }
      } else {
        add(record.id(), "", encoder.encodeAny(record.graph()).predictions(), console);
      }
    } catch (KindredException refusal) {
      throw new InputException(
          record.place(),
          encoder.architecture() + " cannot take it: " + refusal.getMessage(),
          refusal);
    }
  }

  private void add(String id, String nodeName, Metadata predictions, Console console) {
    if (json) {
      console.printJson(
          nodeName.isEmpty()
              ? JsonText.object("id", id, "predictions", predictions)
              : JsonText.object("id", id, "name", nodeName, "predictions", predictions));
    } else {
      table.add(id, nodeName, predictions);
    }
    console.update("predicting", ++predicted, 0);
  }
}

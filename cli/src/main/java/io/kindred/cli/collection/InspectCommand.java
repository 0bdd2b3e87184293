package io.kindred.cli.collection;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.index.input.Uploads;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointSummary;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.UnreadWarning;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.graph.read.ReadReport;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Say what a file holds.")
public final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A graph file, a checkpoint or an encoder.")
  Path path = Path.of("");

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  private long graphs;
  private long nodes;
  private long edges;
  private long directed;
  private long rejected;
  private int features;
  private final Set<String> metadataNames = new LinkedHashSet<>();

  @Override
  protected void run(Console console) throws IOException {
    if (Files.isRegularFile(path) && EncoderFile.isMarked(path)) {
      print(describeEncoder(EncoderStore.read(path)), console);
      return;
    }
    Selection selection = Selection.of(Inputs.expand(List.of(path)), null, reading.get());
    if (selection.inputs().isEmpty()) {
      throw new InputException(path.toString(), "it holds no graphs and no model");
    }
    if (selection.kind() == Kind.GRAPHS) {
      print(describeGraphs(selection.inputs(), console), console);
    } else if (selection.inputs().size() == 1) {
      Source source = selection.inputs().get(0).source();
      print(Uploads.withCheckpoint(source, model -> describeModel(model, console)), console);
    } else {
      throw new InputException(
          path.toString(), "it holds " + selection.inputs().size() + " models; name one of them");
    }
  }

  private void print(Map<String, @Nullable Object> facts, Console console) {
    if (json) {
      console.printJson(facts);
      return;
    }
    facts.forEach(
        (name, value) -> {
          String text = Console.printable(TextTable.format(requireNonNull(value)));
          if (!text.isEmpty()) {
            console.print("%-14s %s".formatted(name, text));
          }
        });
  }

  private static Map<String, @Nullable Object> describeEncoder(Encoder<?> encoder) {
    Map<String, @Nullable Object> facts = JsonText.object("kind", "encoder", "format", "kindred");
    facts.put("architecture", encoder.architecture());
    facts.put("task", encoder.task());
    facts.put("provenance", encoder.provenance());
    return facts;
  }

  private static Map<String, @Nullable Object> describeModel(
      Checkpoint checkpoint, Console console) {
    UnreadWarning.of(checkpoint)
        .ifPresent(warning -> console.warn(checkpoint.source() + ": " + warning));
    CheckpointSummary summary = CheckpointSummary.of(checkpoint);
    Map<String, @Nullable Object> facts =
        JsonText.object("kind", Kind.MODELS, "format", checkpoint.format());
    facts.put("weightTensors", summary.weightTensors());
    facts.put("elements", summary.elements());
    facts.put("sumAbs", summary.sumAbs());
    facts.put("intTensors", summary.intTensors());
    facts.put("intElements", summary.intElements());
    facts.put("intSumAbs", summary.intSumAbs());
    facts.put("dtypes", checkpoint.tensors().stream().map(StoredTensor::dtype).distinct().toList());
    Optional.ofNullable(checkpoint.attributes().asMap().get("stated_base"))
        .ifPresent(bases -> facts.put("statedBase", bases));
    if (!checkpoint.unread().isEmpty()) {
      facts.put("unread", checkpoint.unread().stream().map(Checkpoint.Unread::name).toList());
    }
    try {
      NeuralNetwork network = Networks.recover(checkpoint);
      facts.put("input", network.input().toString());
      facts.put("layers", NetworkCheckpoints.steps(network));
      facts.put("assumed", String.join("; ", network.assumptions()));
    } catch (InputException refusal) {
      facts.put("notRunnable", refusal.reason());
    }
    return facts;
  }

  private Map<String, @Nullable Object> describeGraphs(List<Input> inputs, Console console) {
    Set<String> formats = new TreeSet<>();
    for (Input input : inputs) {
      ReadReport report = GraphFiles.read(input.source(), reading.get(), r -> count(r, console));
      formats.add(report.format());
      report.notes().forEach(note -> console.note(input.source().name() + ": " + note));
    }
    if (graphs == 0) {
      throw new InputException(path.toString(), "it holds no graph that can be read");
    }
    Map<String, @Nullable Object> facts =
        JsonText.object("kind", Kind.GRAPHS, "format", String.join(",", formats));
    facts.put("graphs", graphs);
    facts.put("nodes", nodes);
    facts.put("edges", edges);
    facts.put("directed", directed > 0);
    if (features > 0) {
      facts.put("nodeFeatures", features);
    }
    facts.put("rejected", rejected);
    facts.put("metadataNames", List.copyOf(metadataNames));
    return facts;
  }

  private void count(PendingRecord pending, Console console) {
    try {
      GraphRecord record = pending.parse();
      nodes += record.writtenNodes();
      edges += record.writtenEdges();
      features = Math.max(features, NodeFeatures.width(record.graph()));
      directed += record.graph().isDirected() ? 1 : 0;
      metadataNames.addAll(record.metadata().asMap().keySet());
      console.update("reading", ++graphs, 0);
    } catch (InputException e) {
      rejected++;
      console.tell("skipped " + e.getMessage());
    }
  }
}

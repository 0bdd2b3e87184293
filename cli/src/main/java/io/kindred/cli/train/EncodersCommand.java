package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.index.Kind;
import io.kindred.index.json.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List the encoders that train can fit, or one encoder's options.")
public final class EncodersCommand extends Subcommand {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "The encoder to show options of.")
  @Nullable String name;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  protected void run(Console console) {
    List<EncoderType> types = name == null ? Encoders.all() : List.of(Encoders.named(name));
    TextTable table = new TextTable("name", "kind", "accepts", "description");
    List<Object> encoders = new ArrayList<>();
    for (EncoderType type : types) {
      Kind kind = type instanceof GraphEncoderType ? Kind.GRAPHS : Kind.MODELS;
      table.add(type.name(), kind, accepts(type), type.description());
      encoders.add(
          JsonText.object(
              "name", type.name(),
              "kind", kind,
              "description", type.description(),
              "accepts", accepts(type),
              "options", type.optionNames()));
    }
    if (json) {
      console.printJson(JsonText.object("encoders", encoders));
      return;
    }
    table.printTo(console);
    if (name == null) {
      console.tell("kindred encoders NAME lists what --set takes.");
    } else {
      console.print("");
      options(types.get(0)).printTo(console);
      if (types.get(0) instanceof ModelEncoderType) {
        console.tell("docs/model-encoders.md leads to their meanings and defaults.");
      }
    }
  }

  private static String accepts(EncoderType type) {
    if (type instanceof GraphNetworkType network) {
      return network.accepts(network.defaults(Purpose.CONTAINMENT)).toString();
    }
    return type instanceof ModelEncoderType models ? models.accepts() : Accepts.ANY.toString();
  }

  /** A graph network's options come with their defaults for each task, and their meaning. */
  private static TextTable options(EncoderType type) {
    TextTable table = new TextTable("--set", "contains", "edit, relevance", "predict", "meaning");
    List<Options> defaults =
        type instanceof GraphNetworkType network
            ? Arrays.stream(Purpose.values()).map(network::defaults).toList()
            : List.of();
    for (String option : type.optionNames()) {
      Object[] cells = {option, "", "", "", ""};
      for (int task = 0; task < defaults.size(); task++) {
        for (EncoderOption<?> declared : defaults.get(task).declared()) {
          if (declared.name().equals(option)) {
            cells[1 + task] = defaults.get(task).spelt(declared);
            cells[cells.length - 1] = declared.help();
          }
        }
      }
      table.add(cells);
    }
    return table;
  }
}

package io.kindred.cli;

import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.index.Kind;
import io.kindred.index.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "List the encoders that train can fit.")
final class EncodersCommand extends Subcommand {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  void run(Console console) {
    TextTable table = new TextTable("name", "kind", "description");
    List<Object> encoders = new ArrayList<>();
    for (EncoderType type : Encoders.all()) {
      Kind kind = type instanceof GraphEncoderType ? Kind.GRAPHS : Kind.MODELS;
      table.add(type.name(), kind, type.description());
      encoders.add(
          JsonText.object("name", type.name(), "kind", kind, "description", type.description()));
    }
    if (json) {
      console.printJson(JsonText.object("encoders", encoders));
    } else {
      table.printTo(console);
    }
  }
}

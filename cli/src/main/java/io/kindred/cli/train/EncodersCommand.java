package io.kindred.cli.train;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.Purpose;
import io.kindred.index.Kind;
import io.kindred.index.json.JsonText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    List<EncoderType> types =
        name == null
            ? Encoders.all().stream().filter(type -> !(type instanceof FamilyEncoder.Type)).toList()
            : List.of(Encoders.named(name));
    TextTable table = new TextTable("name", "kind", "accepts", "description");
    List<Object> encoders = new ArrayList<>();
    for (EncoderType type : types) {
      Kind kind = type instanceof GraphEncoderType ? Kind.GRAPHS : Kind.MODELS;
      table.add(type.name(), kind, accepts(type), type.description());
      Map<String, @Nullable Object> encoder =
          JsonText.object(
              "name", type.name(),
              "kind", kind,
              "description", type.description(),
              "accepts", accepts(type),
              "options", type.optionNames());
      if (name != null) {
        encoder.put("settings", OptionListing.of(type).toJson());
      }
      encoders.add(encoder);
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
      OptionListing.of(types.get(0)).table().printTo(console);
      if (types.get(0).optionNames().isEmpty()) {
        console.tell("It has no options.");
      }
    }
  }

  private static String accepts(EncoderType type) {
    if (type instanceof GraphNetworkType network) {
      return network.accepts(network.defaults(Purpose.CONTAINMENT)).toString();
    }
    return type instanceof ModelEncoderType models ? models.accepts() : Accepts.ANY.toString();
  }
}

package io.kindred.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kindred.embedders.zoo.Zoo;
import io.kindred.embedders.zoo.Zoos;
import io.kindred.server.KindredServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What a script can rely on in the command line and over HTTP, one fact a line. */
final class InterfaceSurface {
  private static final Path HERE = Path.of("");
  private static final Pattern FLAG_NAMES = Pattern.compile("names = (\\{[^}]*}|\"[^\"]*\")");

  private InterfaceSurface() {}

  static Set<String> commands() {
    Set<String> lines = new TreeSet<>();
    describe(Main.withAllCommands(), lines);
    for (String list : List.of("eval experiment", "eval bench", "zoo")) {
      Reply.of(HERE, list).lines().stream()
          .skip(1)
          .forEach(row -> lines.add("kindred " + list + " " + row.split(" ", 2)[0]));
    }
    return lines;
  }

  private static void describe(CommandLine command, Set<String> lines) {
    String name = command.getCommandSpec().qualifiedName();
    lines.add(name);
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        describe(name + " " + flag + (option.arity().min() > 0 ? " VALUE" : ""), option, lines);
        if (option.negatable()) {
          lines.add(name + " " + flag.replace("--", "--no-"));
        }
      }
    }
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(word -> describe(name + " argument " + word.index().min(), word, lines));
    command.getSubcommands().values().forEach(inner -> describe(inner, lines));
  }

  private static void describe(String name, ArgSpec argument, Set<String> lines) {
    lines.add(name);
    if (argument.isMultiValue()) {
      lines.add(name + ": may be repeated");
    }
  }

  /** From the source, because only the cluster profile compiles the job. */
  static Set<String> sparkFlags(String source) {
    Set<String> lines = new TreeSet<>();
    FLAG_NAMES
        .matcher(source)
        .results()
        .flatMap(names -> Pattern.compile("-[\\w-]+").matcher(names.group(1)).results())
        .forEach(flag -> lines.add("kindred-spark " + flag.group()));
    return lines;
  }

  /** The names that {@code --set} takes. */
  static Set<String> settings() throws IOException {
    Set<String> lines = new TreeSet<>();
    for (JsonNode encoder : Reply.of(HERE, "encoders --json").json().get("encoders")) {
      String name = "encoder " + encoder.get("name").asText();
      lines.add(name);
      encoder.get("options").forEach(option -> lines.add(name + ": " + option.asText()));
    }
    for (Zoo zoo : Zoos.all()) {
      zoo.options().forEach(option -> lines.add("zoo " + zoo.name() + ": " + option.name()));
    }
    return lines;
  }

  /** From the OpenAPI description, which {@code OpenApiTest} holds to the server. */
  static Set<String> routes() throws IOException {
    JsonNode api;
    try (InputStream in = KindredServer.class.getResourceAsStream("openapi.json")) {
      api = new ObjectMapper().readTree(in);
    }
    Set<String> lines = new TreeSet<>();
    for (var path : api.get("paths").properties()) {
      for (var method : path.getValue().properties()) {
        String route = path.getKey() + " " + method.getKey().toUpperCase(Locale.ROOT);
        JsonNode operation = method.getValue();
        lines.add(route + " key " + operation.at("/security/0/apiKey/0").asText("none"));
        for (JsonNode given : operation.path("parameters")) {
          JsonNode parameter = resolve(api, given);
          fields(api, parameter.get("schema"), route + " " + parameter.get("name").asText(), lines);
        }
        bodies(api, operation.path("requestBody"), route + " takes", lines);
        operation
            .get("responses")
            .forEachEntry((status, reply) -> bodies(api, reply, route + " gives " + status, lines));
      }
    }
    return lines;
  }

  private static void bodies(JsonNode api, JsonNode message, String place, Set<String> lines) {
    // Every route shares one description of errors.
    String owner =
        message.has("$ref") ? "any route " + place.replaceAll(".* gives", "gives") : place;
    resolve(api, message)
        .path("content")
        .forEachEntry(
            (type, body) -> {
              fields(api, body.get("schema"), owner + " " + type + " ", lines);
              // The form of each line of JSON Lines.
              fields(api, body.path("x-itemSchema"), owner + " " + type + " ", lines);
            });
  }

  private static void fields(JsonNode api, JsonNode given, String place, Set<String> lines) {
    JsonNode schema = resolve(api, given);
    JsonNode type = schema.path("type");
    (type.isTextual() ? List.of(type) : type)
        .forEach(each -> lines.add(place.strip() + ": " + each.asText()));
    schema.path("enum").forEach(value -> lines.add(place.strip() + " = " + value.asText()));
    schema.path("oneOf").forEach(choice -> fields(api, choice, place, lines));
    schema
        .path("properties")
        .forEachEntry((name, field) -> fields(api, field, place + "." + name, lines));
    if (schema.has("items")) {
      fields(api, schema.get("items"), place + "[]", lines);
    }
  }

  private static JsonNode resolve(JsonNode api, JsonNode node) {
    return node.has("$ref") ? api.at(node.get("$ref").asText().substring(1)) : node;
  }
}

package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.EditCosts;
import io.kindred.index.Ignore;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a search: JSON, or a form with a query file and the other fields as JSON beside it. */
public final class SearchBodies {
  static final String OPTIONS_PART = "request";

  /**
   * A search, with the parts that each route applies in its own way.
   *
   * @param limited whether it gave k, all or count
   */
  record Parsed(
      SearchRequest.Builder request,
      boolean limited,
      Optional<List<String>> fields,
      Optional<String> cursor,
      Optional<Duration> timeout) {}

  private SearchBodies() {}

  static Parsed of(JsonNode json) {
    JsonObject body = new JsonObject(json, "a search");
    return parse(query(body.node("query").orElseGet(Bodies.JSON::createObjectNode)), body);
  }

  static Parsed of(Form form) throws IOException {
    Query query = query(form);
    form.refuseFieldsBut(List.of(OPTIONS_PART));
    JsonNode options =
        Bodies.json(form.field(OPTIONS_PART).orElse("{}").getBytes(UTF_8), OPTIONS_PART);
    return parse(query, new JsonObject(options, "a search by file"));
  }

  /** The one file of a form, which must stay open while the query is used. */
  public static Query query(Form form) {
    List<Source> files = form.files();
    if (files.isEmpty()) {
      throw Form.noFile();
    } else if (files.size() > 1) {
      throw new InvalidRequestException("a search takes one file, not " + files.size());
    }
    return Internals.query(files.get(0));
  }

  /** The field {@code query} of a search. */
  public static Query query(JsonNode json) {
    JsonObject query = new JsonObject(json, "the query");
    List<Query> given = new ArrayList<>();
    query.text("smiles").map(SearchBodies::bounded).map(Query::smiles).ifPresent(given::add);
    query.text("smarts").map(SearchBodies::bounded).map(Query::smarts).ifPresent(given::add);
    query.text("molfile").map(SearchBodies::molfile).ifPresent(given::add);
    query.text("inchiKey").map(Query::inchiKey).ifPresent(given::add);
    query.node("graph").map(SearchBodies::graph).ifPresent(given::add);
    query.text("id").map(Query::id).ifPresent(given::add);
    query.refuseOthers();
    if (given.size() != 1) {
      throw new InvalidRequestException(
          "'query' must hold one of smiles, smarts, molfile, inchiKey, graph and id, as in {\"query\":{\"smiles\":\"CCO\"}}");
    }
    return given.get(0);
  }

  private static String bounded(String notation) {
    requireSmall(notation.length(), "characters");
    return notation;
  }

  private static Query molfile(String text) {
    requireSmall((int) text.lines().count(), "lines");
    return Query.file("query.mol", text.getBytes(UTF_8));
  }

  private static Query graph(JsonNode json) {
    requireSmall(
        json.path("nodes").size()
            + json.path("edges").size()
            + json.path("links").size()
            + json.path("num_nodes").asInt()
            + json.path("x").size()
            + json.path("edge_index").path(0).size(),
        "nodes and edges");
    requireSmall(json.path("smiles").asText().length(), "characters");
    return Internals.query((options, notes) -> JsonGraphs.readQuery(json, "graph", options, notes));
  }

  private static void requireSmall(int size, String unit) {
    if (size > RequestLimits.QUERY_SIZE) {
      throw new InvalidRequestException(
          "a query may have %,d %s, and this has %,d"
              .formatted(RequestLimits.QUERY_SIZE, unit, size));
    }
  }

  private static Parsed parse(Query query, JsonObject body) {
    SearchRequest.Builder request = SearchRequest.of(query);
    body.text("mode").ifPresent(mode -> request.mode(Names.parse(Mode.class, "mode", mode)));
    boolean limited = limit(request, body);
    request.induced(body.flag("induced"));
    body.node("matches").ifPresent(matches -> request.matches(mappings(matches)));
    body.number("maxDistance").ifPresent(request::maxDistance);
    body.node("costs").ifPresent(costs -> request.costs(costs(costs)));
    request.stereo(body.flag("stereo"));
    request.ignore(ignored(body));
    request.approximate(body.flag("approximate"));
    request.exhaustive(body.flag("exhaustive"));
    body.integer("candidates").ifPresent(request::candidates);
    body.text("encoder").ifPresent(request::encoder);
    body.text("filter").ifPresent(request::filter);
    Optional<List<String>> fields = body.node("fields").map(given -> body.texts("fields"));
    fields.ifPresent(request::fields);
    request.facets(body.texts("facets"));
    boolean descending = body.flag("descending");
    body.text("sort").ifPresent(name -> request.sortBy(name, descending));
    Optional<Duration> timeout = timeout(body);
    Optional<String> cursor = body.text("cursor");
    body.refuseOthers();
    return new Parsed(request, limited, fields, cursor, timeout);
  }

  private static int mappings(JsonNode matches) {
    if (matches.canConvertToExactIntegral() && matches.canConvertToInt()) {
      return matches.asInt();
    } else if (matches.asText().equals("all")) {
      return Integer.MAX_VALUE;
    }
    throw new InvalidRequestException("'matches' must be a whole number or \"all\"");
  }

  static Ignore[] ignored(JsonObject body) {
    return body.texts("ignore").stream()
        .map(name -> Names.parse(Ignore.class, "difference to ignore", name))
        .toArray(Ignore[]::new);
  }

  static Optional<Duration> timeout(JsonObject body) {
    return body.number("timeoutMs").map(ms -> Duration.ofNanos((long) (ms * 1e6)));
  }

  private static boolean limit(SearchRequest.Builder request, JsonObject body) {
    Optional<Integer> k = body.integer("k");
    boolean all = body.flag("all");
    boolean count = body.flag("count");
    if (Stream.of(k.isPresent(), all, count).filter(given -> given).count() > 1) {
      throw new InvalidRequestException("give only one of k, all and count");
    }
    if (k.orElse(0) > RequestLimits.HITS) {
      throw new InvalidRequestException(
          "k may be up to %,d; follow the cursor for more, or use export"
              .formatted(RequestLimits.HITS));
    }
    k.ifPresent(request::k);
    if (all) {
      request.all();
    } else if (count) {
      request.count();
    }
    return k.isPresent() || all || count;
  }

  /** Text as on the command line, or an object with the same names. */
  static EditCosts costs(JsonNode json) {
    if (json.isTextual()) {
      return EditCosts.parse(json.asText());
    }
    JsonObject given = new JsonObject(json, "costs");
    EditCosts costs = EditCosts.UNIT;
    for (EditCosts.Operation operation : EditCosts.Operation.values()) {
      costs = costs.with(operation, given.number(operation.toString()).orElse(1.0));
    }
    given.refuseOthers();
    return costs;
  }
}

package io.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.json.Replies;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Answers a search given as JSON, or as a form with a query file and the options in {@code
 * request}.
 */
final class SearchRoute {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

  private final Catalog catalog;

  SearchRoute(Catalog catalog) {
    this.catalog = catalog;
  }

  void search(Context context) throws IOException {
    KindredCollection collection = catalog.get(context.pathParam("name"));
    JsonObject body;
    Query query;
    if (context.isMultipartFormData()) {
      query = uploadedQuery(context);
      body = formOptions(context);
    } else {
      body = new JsonObject(Bodies.json(Bodies.bytes(context), "the body"), "a search");
      query = query(body.node("query").orElseGet(Bodies.JSON::createObjectNode));
    }
    Bodies.reply(context, Replies.search(collection.search(request(query, body))));
  }

  private static Query uploadedQuery(Context context) throws IOException {
    List<Bodies.Upload> files = Bodies.uploads(context);
    if (files.size() > 1) {
      throw new InvalidRequestException("a search takes one file, not " + files.size());
    }
    return Query.file(files.get(0).name(), files.get(0).content());
  }

  private static JsonObject formOptions(Context context) throws IOException {
    for (String field : context.formParamMap().keySet()) {
      if (!field.equals("request") && context.uploadedFiles(field).isEmpty()) {
        throw new InvalidRequestException(
            "the form has no field '" + field + "'; give the options as JSON in 'request'");
      }
    }
    String options = Objects.requireNonNullElse(context.formParam("request"), "{}");
    return new JsonObject(Bodies.json(options.getBytes(UTF_8), "request"), "a search by file");
  }

  private static Query query(JsonNode json) {
    JsonObject query = new JsonObject(json, "the query");
    List<Query> given = new ArrayList<>();
    query.text("smiles").map(Query::smiles).ifPresent(given::add);
    query.text("smarts").map(Query::smarts).ifPresent(given::add);
    query.node("graph").ifPresent(g -> given.add(Query.graph(JsonGraphs.read(g, "graph").graph())));
    query.text("id").map(Query::id).ifPresent(given::add);
    query.refuseOthers();
    if (given.size() != 1) {
      throw new InvalidRequestException(
          "'query' must hold one of smiles, smarts, graph and id, as in {\"query\":{\"smiles\":\"CCO\"}}");
    }
    return given.get(0);
  }

  private static SearchRequest request(Query query, JsonObject body) {
    SearchRequest.Builder request = SearchRequest.of(query).timeout(DEFAULT_TIMEOUT);
    body.text("mode").ifPresent(mode -> request.mode(Names.parse(Mode.class, "mode", mode)));
    limit(request, body);
    request.induced(body.flag("induced"));
    body.number("maxDistance").ifPresent(request::maxDistance);
    body.node("costs").ifPresent(costs -> request.costs(costs(costs)));
    request.approximate(body.flag("approximate"));
    request.exhaustive(body.flag("exhaustive"));
    body.integer("candidates").ifPresent(request::candidates);
    body.text("encoder").ifPresent(request::encoder);
    body.text("filter").ifPresent(request::filter);
    boolean descending = body.flag("descending");
    body.text("sort").ifPresent(name -> request.sortBy(name, descending));
    body.number("timeoutMs").ifPresent(ms -> request.timeout(Duration.ofNanos((long) (ms * 1e6))));
    if (body.text("cursor").isPresent()) {
      throw new InvalidRequestException(
          "this server gave out no such cursor; raise k for more hits");
    }
    body.refuseOthers();
    return request.build();
  }

  private static void limit(SearchRequest.Builder request, JsonObject body) {
    Optional<Integer> k = body.integer("k");
    boolean all = body.flag("all");
    boolean count = body.flag("count");
    if (Stream.of(k.isPresent(), all, count).filter(given -> given).count() > 1) {
      throw new InvalidRequestException("give only one of k, all and count");
    }
    k.ifPresent(request::k);
    if (all) {
      request.all();
    } else if (count) {
      request.count();
    }
  }

  /** Text as on the command line, or an object with the same names. */
  private static EditCosts costs(JsonNode json) {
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

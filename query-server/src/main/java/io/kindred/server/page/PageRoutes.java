package io.kindred.server.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.http.Context;
import io.kindred.embedders.tokens.TokenOverlap;
import io.kindred.index.Contents;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Names;
import io.kindred.index.Query;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.server.Bodies;
import io.kindred.server.Catalog;
import io.kindred.server.Form;
import io.kindred.server.JsonObject;
import io.kindred.server.RouteGroup;
import io.kindred.server.Routes;
import io.kindred.server.SearchBodies;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The page's files, and the routes that give it pictures, examples and family trees. All only read.
 */
public final class PageRoutes implements RouteGroup {
  private static final int MOST_PICTURES = 50;
  private static final int MOST_RELATIVES = 24;
  private static final int MOST_SUGGESTIONS = 8;
  private static final Duration FAMILY_TIMEOUT = Duration.ofSeconds(5);

  private final Catalog catalog;

  public PageRoutes(Catalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public void addTo(Routes routes) {
    routes.open().get("/", context -> StaticFiles.send("index.html", context));
    routes
        .open()
        .get("/page/{file}", context -> StaticFiles.send(context.pathParam("file"), context));
    routes.read().get(Routes.COLLECTION + "/overview", this::overview);
    routes.read().taking(List.of("prefix")).get(Routes.COLLECTION + "/ids", this::ids);
    routes.read().post(Routes.COLLECTION + "/graph", this::graph);
    routes.read().post(Routes.COLLECTION + "/pictures", this::pictures);
    routes.read().post(Routes.COLLECTION + "/sketch", this::sketch);
    routes.read().post(Routes.COLLECTION + "/family", this::family);
  }

  private void overview(Context context) throws IOException {
    Bodies.reply(context, Overview.of(catalog.of(context)));
  }

  private void ids(Context context) throws IOException {
    String prefix = Objects.requireNonNullElse(context.queryParam("prefix"), "");
    List<String> ids = new Contents(catalog.of(context)).idsStartingWith(prefix, MOST_SUGGESTIONS);
    Bodies.reply(context, JsonText.object("ids", ids));
  }

  private void graph(Context context) throws IOException {
    Contents contents = new Contents(catalog.of(context));
    try (Form form = Form.read(context)) {
      if (!(contents.subjectOf(SearchBodies.query(form)) instanceof ResolvedQuery.OfGraph read)) {
        throw new InvalidRequestException("this collection holds models, so it reads no graph");
      }
      if (Molecules.pattern(read.graph()).isPresent()) {
        throw new InvalidRequestException(
            "a graph cannot hold this file's query features; search by the file or by its text");
      }
      context
          .contentType("application/json")
          .result(
              JsonGraphs.toJson(read.graph(), Internals.reading(catalog.of(context)))
                  .toString()
                  .getBytes(UTF_8));
    }
  }

  private void sketch(Context context) throws IOException {
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    Query query =
        SearchBodies.query(body.node("query").orElseGet(JsonNodeFactory.instance::objectNode));
    body.refuseOthers();
    if (!(new Contents(catalog.of(context)).subjectOf(query)
        instanceof ResolvedQuery.OfGraph read)) {
      throw new InvalidRequestException("the pad starts from SMILES, a molfile or a molecule's id");
    }
    Bodies.reply(context, Sketch.of(read.graph()));
  }

  private void pictures(Context context) throws IOException {
    KindredCollection collection = catalog.of(context);
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    Optional<Query> query = body.node("query").map(SearchBodies::query);
    Mode mode = Names.parse(Mode.class, "mode", body.text("mode").orElse(Mode.SIMILAR.toString()));
    List<JsonNode> hits = body.list("hits", MOST_PICTURES);
    String encoder = body.text("encoder").orElse(null);
    body.refuseOthers();
    Contents contents = new Contents(collection);
    ResolvedQuery subject = query.map(contents::subjectOf).orElse(null);
    TokenOverlap overlap =
        mode == Mode.SIMILAR && subject instanceof ResolvedQuery.OfGraph given
            ? contents.overlapWith(given.graph(), encoder).orElse(null)
            : null;
    Pictures pictures = new Pictures(mode, subject, overlap);
    List<@Nullable Object> drawn = new ArrayList<>();
    for (JsonNode json : hits) {
      JsonObject hit = new JsonObject(json, "a hit");
      String id =
          hit.text("id").orElseThrow(() -> new InvalidRequestException("a hit needs an 'id'"));
      int[] mapping =
          hit.list("mapping", Integer.MAX_VALUE).stream().mapToInt(PageRoutes::node).toArray();
      Optional<Graph> graph = collection.get(id).flatMap(Item::graph);
      drawn.add(graph.map(found -> pictures.ofHit(found, mapping)).orElse(null));
    }
    Bodies.reply(context, JsonText.object("query", pictures.ofQuery(), "hits", drawn));
  }

  private void family(Context context) throws IOException {
    Contents contents = new Contents(catalog.of(context));
    JsonObject body = new JsonObject(Bodies.json(context), "the body");
    List<String> ids = body.list("ids", MOST_RELATIVES).stream().map(JsonNode::asText).toList();
    body.refuseOthers();
    Bodies.reply(context, Family.of(contents, ids, Deadline.after(FAMILY_TIMEOUT)));
  }

  private static int node(JsonNode json) {
    if (!json.isInt()) {
      throw new InvalidRequestException("'mapping' must hold whole numbers");
    }
    return json.asInt();
  }
}

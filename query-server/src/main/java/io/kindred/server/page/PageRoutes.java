package io.kindred.server.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.Contents;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.Names;
import io.kindred.index.Query;
import io.kindred.index.json.JsonText;
import io.kindred.index.match.Deadline;
import io.kindred.index.search.Subject;
import io.kindred.server.Bodies;
import io.kindred.server.JsonObject;
import io.kindred.server.SearchRoute;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.attributed.JsonGraphs;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.kindred.index.Mode;

/** The page's files, and the routes that give it pictures, examples and family trees. All only read. */
public final class PageRoutes {
  private static final String COLLECTION = "/v1/collections/{name}";
  private static final int MOST_PICTURES = 50;
  private static final int MOST_RELATIVES = 24;
  private static final int MOST_SUGGESTIONS = 8;
  private static final Duration FAMILY_TIMEOUT = Duration.ofSeconds(5);

  private final Function<String, KindredCollection> collections;

  /** Serves the collections that the function finds by name. */
  public PageRoutes(Function<String, KindredCollection> collections) {
    this.collections = collections;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/", context -> StaticFiles.send("index.html", context));
    routes.get("/page/{file}", context -> StaticFiles.send(context.pathParam("file"), context));
    routes.get(COLLECTION + "/overview", this::overview);
    routes.get(COLLECTION + "/ids", this::ids);
    routes.post(COLLECTION + "/graph", this::graph);
    routes.post(COLLECTION + "/pictures", this::pictures);
    routes.post(COLLECTION + "/family", this::family);
  }

  private KindredCollection collection(Context context) {
    return collections.apply(context.pathParam("name"));
  }

  private void overview(Context context) {
    Bodies.reply(context, Overview.of(collection(context)));
  }

  private void ids(Context context) {
    String prefix = Objects.requireNonNullElse(context.queryParam("prefix"), "");
    List<String> ids = new Contents(collection(context)).idsStartingWith(prefix, MOST_SUGGESTIONS);
    Bodies.reply(context, JsonText.object("ids", ids));
  }

  private void graph(Context context) throws IOException {
    Subject subject = new Contents(collection(context)).subjectOf(SearchRoute.uploadedQuery(context));
    if (!(subject instanceof Subject.OfGraph read)) {
      throw new InvalidRequestException("this collection holds models, so it reads no graph");
    }
    Bodies.reply(context, Bodies.JSON.convertValue(JsonGraphs.toJson(read.graph()), Map.class));
  }

  private void pictures(Context context) throws IOException {
    KindredCollection collection = collection(context);
    JsonObject body = new JsonObject(Bodies.json(Bodies.bytes(context), "the body"), "the body");
    Optional<Query> query = body.node("query").map(SearchRoute::query);
    Mode mode = Names.parse(Mode.class, "mode", body.text("mode").orElse(Mode.SIMILAR.toString()));
    List<JsonNode> hits = list(body, "hits", MOST_PICTURES);
    body.refuseOthers();
    Pictures pictures =
        new Pictures(mode, query.map(new Contents(collection)::subjectOf).orElse(null));
    List<@Nullable Object> drawn = new ArrayList<>();
    for (JsonNode json : hits) {
      JsonObject hit = new JsonObject(json, "a hit");
      String id = hit.text("id").orElseThrow(() -> new InvalidRequestException("a hit needs an 'id'"));
      int[] mapping = list(hit, "mapping", Integer.MAX_VALUE).stream().mapToInt(PageRoutes::node).toArray();
      Optional<Graph> graph = collection.get(id).flatMap(Item::graph);
      drawn.add(graph.map(found -> pictures.ofHit(found, mapping)).orElse(null));
    }
    Bodies.reply(context, JsonText.object("query", pictures.ofQuery(), "hits", drawn));
  }

  private void family(Context context) throws IOException {
    Contents contents = new Contents(collection(context));
    JsonObject body = new JsonObject(Bodies.json(Bodies.bytes(context), "the body"), "the body");
    List<String> ids = list(body, "ids", MOST_RELATIVES).stream().map(JsonNode::asText).toList();
    body.refuseOthers();
    Bodies.reply(
        context,
        JsonText.object("scores", Family.scores(contents, ids, Deadline.after(FAMILY_TIMEOUT))));
  }

  private static List<JsonNode> list(JsonObject holder, String name, int most) {
    JsonNode list = holder.node(name).orElseGet(Bodies.JSON::createArrayNode);
    if (!list.isArray()) {
      throw new InvalidRequestException("'" + name + "' must be a list");
    }
    if (list.size() > most) {
      throw new InvalidRequestException("'%s' may have %d entries, not %d".formatted(name, most, list.size()));
    }
    return list.valueStream().toList();
  }

  private static int node(JsonNode json) {
    if (!json.isInt()) {
      throw new InvalidRequestException("'mapping' must hold whole numbers");
    }
    return json.asInt();
  }
}

package io.kindred.server.page;

import io.kindred.index.Contents;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Item;
import io.kindred.index.KindredCollection;
import io.kindred.index.json.JsonText;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a sample says of a collection: enough for the page to offer examples and drawing tools. */
final class Overview {
  private static final int SAMPLED = 48;
  private static final int MOST_LABELS = 8;

  private Overview() {}

  static Object of(KindredCollection collection) {
    List<String> ids = new Contents(collection).sample(SAMPLED);
    List<Item> items = ids.stream().flatMap(id -> collection.get(id).stream()).toList();
    List<Graph> graphs = items.stream().flatMap(item -> item.graph().stream()).toList();
    Map<String, @Nullable Object> reply = JsonText.object("sample", ids);
    reply.put(
        "metadata", items.isEmpty() ? Metadata.EMPTY : items.get(items.size() / 2).metadata());
    reply.put("molecules", mostly(graphs, Molecules::isMolecule));
    reply.put("directed", mostly(graphs, Graph::isDirected));
    reply.put(
        "nodeLabels",
        commonest(
            graphs, graph -> IntStream.range(0, graph.nodeCount()).mapToObj(graph::nodeLabel)));
    reply.put(
        "edgeLabels",
        commonest(
            graphs, graph -> IntStream.range(0, graph.edgeCount()).mapToObj(graph::edgeLabel)));
    try {
      Internals.requireWritable(collection);
    } catch (InvalidRequestException refusal) {
      reply.put("readOnly", refusal.getMessage());
    }
    return reply;
  }

  private static boolean mostly(List<Graph> graphs, Predicate<Graph> property) {
    return 2 * graphs.stream().filter(property).count() > graphs.size();
  }

  private static List<String> commonest(
      List<Graph> graphs, Function<Graph, Stream<String>> labels) {
    Map<String, Integer> counts = new TreeMap<>();
    graphs.stream().flatMap(labels).forEach(label -> counts.merge(label, 1, Integer::sum));
    counts.remove("");
    return counts.entrySet().stream()
        .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
        .limit(MOST_LABELS)
        .map(Map.Entry::getKey)
        .toList();
  }
}

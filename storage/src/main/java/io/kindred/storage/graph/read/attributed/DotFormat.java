package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFormat;
import io.kindred.storage.graph.read.Reading;
import io.kindred.storage.text.Limits;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Graphviz's DOT. Subgraphs join the graph that holds them, and ports are left out. */
public final class DotFormat implements GraphFormat {
  private static final Pattern START =
      Pattern.compile(
          "(?is)(?:\\s++|(?://|#)[^\\n]*+|/\\*.*?\\*/)*+"
              + "(?:strict\\s++)?(?:di)?graph\\b\\s*+(?:\".{0,500}?\"|[^\\s{\\[]*+)\\s*+\\{");

  /** The label that Graphviz gives every node that has none: the node's name. */
  private static final String OWN_NAME = "\\N";

  @Override
  public String name() {
    return "dot";
  }

  @Override
  public List<String> extensions() {
    return List.of("dot", "gv");
  }

  @Override
  public boolean recognizes(Sample sample) {
    return START.matcher(sample.text()).lookingAt();
  }

  @Override
  public void read(Reading reading) {
    try (Text text = reading.openText()) {
      DotTokens tokens = new DotTokens(text);
      while (!tokens.atEnd()) {
        text.startRecord();
        new Parser(text, tokens, reading.options()).readGraph().emit(reading);
        tokens.accept(";");
      }
    }
  }

  /** A graph or subgraph: the defaults in force, and the nodes named in it. */
  private record Scope(
      int depth,
      Map<String, String> nodeDefaults,
      Map<String, String> edgeDefaults,
      Set<String> members) {
    Scope inner(Set<String> earlierMembers) {
      return new Scope(
          depth + 1, new HashMap<>(nodeDefaults), new HashMap<>(edgeDefaults), earlierMembers);
    }
  }

  private static final class Parser {
    private final Text text;
    private final DotTokens tokens;
    private final AttributedGraph graph;
    private final Map<String, Set<String>> subgraphs = new HashMap<>();
    private String edgeSymbol = "--";

    Parser(Text text, DotTokens tokens, ReadOptions options) {
      this.text = text;
      this.tokens = tokens;
      this.graph = new AttributedGraph(tokens.place(), options);
    }

    AttributedGraph readGraph() {
      tokens.accept("strict");
      boolean directed = tokens.accept("digraph");
      if (!directed && !tokens.accept("graph")) {
        throw tokens.unexpected("graph or digraph");
      }
      graph.setDirection(directed ? "directed" : "undirected", tokens.place());
      edgeSymbol = directed ? "->" : "--";
      if (tokens.atId()) {
        graph.offerName(tokens.id());
      }
      readBody(new Scope(0, new HashMap<>(), new HashMap<>(), new LinkedHashSet<>()));
      return graph;
    }

    private void readBody(Scope scope) {
      Limits.checkNesting(scope.depth, text);
      tokens.expect("{");
      while (!tokens.accept("}")) {
        if (tokens.atEnd()) {
          throw tokens.unexpected("}");
        } else if (tokens.accept("node")) {
          scope.nodeDefaults.putAll(readAttributes());
        } else if (tokens.accept("edge")) {
          scope.edgeDefaults.putAll(readAttributes());
        } else if (tokens.accept("graph")) {
          keepAsMetadata(readAttributes(), scope);
        } else if (atSubgraph()) {
          readEdges(readSubgraph(scope), scope);
        } else if (!tokens.accept(";")) {
          readStatementAfter(tokens.id(), scope);
        }
      }
    }

    private void readStatementAfter(String id, Scope scope) {
      if (tokens.accept("=")) {
        keepAsMetadata(Map.of(id, tokens.id()), scope);
        return;
      }
      List<String> nodes = readNodes(id, scope);
      if (tokens.at("[")) {
        Map<String, String> attributes = readAttributes();
        nodes.forEach(node -> putNode(node, attributes));
      } else {
        readEdges(nodes, scope);
      }
    }

    private void keepAsMetadata(Map<String, String> attributes, Scope scope) {
      if (scope.depth == 0) {
        attributes.forEach(
            (name, value) -> graph.putMetadata(name, Values.typed(Words.clean(value))));
      }
    }

    private boolean atSubgraph() {
      return tokens.at("subgraph") || tokens.at("{");
    }

    private Collection<String> readSubgraph(Scope outer) {
      Set<String> members =
          tokens.accept("subgraph") && tokens.atId()
              ? subgraphs.computeIfAbsent(tokens.id(), name -> new LinkedHashSet<>())
              : new LinkedHashSet<>();
      if (tokens.at("{")) {
        readBody(outer.inner(members));
      }
      if (outer.depth > 0) {
        outer.members.addAll(members);
      }
      return members;
    }

    /** One node, or several with commas between them. */
    private List<String> readNodes(String first, Scope scope) {
      List<String> nodes = new ArrayList<>(List.of(first));
      while (tokens.at(":") || tokens.at(",")) {
        if (tokens.accept(":")) {
          tokens.id();
        } else if (tokens.accept(",")) {
          nodes.add(tokens.id());
        }
      }
      for (String node : nodes) {
        scope.members.add(node);
        if (!graph.hasNode(node)) {
          putNode(node, scope.nodeDefaults);
        }
      }
      return nodes;
    }

    private void putNode(String node, Map<String, String> attributes) {
      Map<String, String> own = new LinkedHashMap<>(attributes);
      own.computeIfPresent(LabelChoice.LABEL, (key, label) -> label.equals(OWN_NAME) ? "" : label);
      graph.putNode(node, own);
    }

    /** The rest of a chain such as {@code a -> {b c} -> d [label=x]}. */
    private void readEdges(Collection<String> start, Scope scope) {
      String place = tokens.place();
      List<Collection<String>> chain = new ArrayList<>(List.of(start));
      while (tokens.accept(edgeSymbol)) {
        chain.add(atSubgraph() ? readSubgraph(scope) : readNodes(tokens.id(), scope));
      }
      if (tokens.at("->") || tokens.at("--")) {
        throw new InputException(
            tokens.place(), "edges are written -> in a digraph, and -- in a graph");
      }
      Map<String, String> attributes = new LinkedHashMap<>(scope.edgeDefaults);
      attributes.putAll(readAttributes());
      for (int step = 1; step < chain.size(); step++) {
        for (String source : chain.get(step - 1)) {
          for (String target : chain.get(step)) {
            graph.addEdge(new AttributedGraph.Ends(source, target, null), attributes, place);
          }
        }
      }
    }

    private Map<String, String> readAttributes() {
      Map<String, String> attributes = new LinkedHashMap<>();
      while (tokens.accept("[")) {
        while (!tokens.accept("]")) {
          if (!tokens.accept(",") && !tokens.accept(";")) {
            String name = tokens.id();
            attributes.put(name, tokens.accept("=") ? tokens.id() : "true");
          }
        }
      }
      return attributes;
    }
  }
}

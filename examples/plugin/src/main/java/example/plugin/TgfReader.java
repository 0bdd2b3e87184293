package example.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Map;

/**
 * Reads the Trivial Graph Format: lines {@code id label}, a {@code #}, then {@code from to label}.
 */
public final class TgfReader implements GraphReader {
  @Override
  public String name() {
    return "tgf";
  }

  @Override
  public boolean accepts(String fileName, byte[] head) {
    return fileName.endsWith(".tgf");
  }

  @Override
  public void read(InputStream content, Sink sink) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(content, UTF_8));
    Graph.Builder graph = Graph.directed();
    Map<String, Integer> nodes = new HashMap<>();
    boolean inEdges = false;
    long number = 0;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      number++;
      String[] words = line.replace("\uFEFF", "").strip().split("\\s+", inEdges ? 3 : 2);
      if (words[0].isEmpty()) {
        continue;
      }
      if (words[0].equals("#")) {
        inEdges = true;
      } else if (!inEdges) {
        if (nodes.put(words[0], graph.addNode(words.length > 1 ? words[1] : "")) != null) {
          sink.reject(number, "two nodes have the id " + words[0]);
          return;
        }
      } else if (words.length > 1 && nodes.containsKey(words[0]) && nodes.containsKey(words[1])) {
        graph.addEdge(nodes.get(words[0]), nodes.get(words[1]), words.length > 2 ? words[2] : "");
      } else {
        sink.reject(number, "an edge must name two of the nodes above");
        return;
      }
    }
    if (!nodes.isEmpty()) {
      sink.add(1, "", graph.build(), Metadata.EMPTY);
    }
  }
}

package io.kindred.eval.bench;

import io.kindred.embedders.retrieval.Pieces;
import io.kindred.eval.experiment.Experiment;
import io.kindred.index.match.ColourRefinement;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.chem.Smiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.lucene.util.IOUtils;

/**
 * Writes a large corpus in gSpan's layout: the real molecules, then connected pieces of them, no
 * two isomorphic. Every tenth graph also goes to a small corpus, and some are held out as queries.
 */
final class MoleculesAndPieces implements Closeable {
  static final String LARGE = "large.txt";
  static final String SMALL = "small.txt";
  static final String QUERIES = "queries.txt";

  private static final List<String> SETS =
      List.of(
          "pubchem-100k",
          "hiv",
          "zinc-natural-products-50k",
          "chembl21-50k",
          "zinc250k-valid-test");
  private static final int QUERY_COUNT = 1000;
  private static final int SMALLEST_PIECE = 12;
  private static final int REFINEMENTS = 4;

  private final int stride;
  private final Set<Long> seen = new HashSet<>();
  private final Writer large;
  private final Writer small;
  private final Writer queries;
  private int offered;
  private int written;

  private MoleculesAndPieces(Path folder, int size) throws IOException {
    stride = Math.max(size / QUERY_COUNT, 50);
    large = Files.newBufferedWriter(folder.resolve(LARGE));
    small = Files.newBufferedWriter(folder.resolve(SMALL));
    queries = Files.newBufferedWriter(folder.resolve(QUERIES));
  }

  /** Writes the three files into the scratch folder. */
  static void write(int size, Experiment.Settings settings) throws IOException {
    List<Graph> molecules = new ArrayList<>();
    try (MoleculesAndPieces corpus = new MoleculesAndPieces(settings.scratch(), size)) {
      for (String set : SETS) {
        for (String line :
            BenchData.lines(settings, "graphs/molecules/" + set + ".smi.gz", size / 20)) {
          Graph molecule = Smiles.parse(line);
          if (corpus.offer(molecule) && molecule.nodeCount() > SMALLEST_PIECE) {
            molecules.add(molecule);
          }
        }
      }
      Random random = new Random(settings.seed());
      while (corpus.written < size) {
        Graph molecule = molecules.get(random.nextInt(molecules.size()));
        int nodes = SMALLEST_PIECE + random.nextInt(molecule.nodeCount() - SMALLEST_PIECE);
        corpus.offer(new Pieces(molecule).cut(Pieces.Size.ofNodes(nodes), random));
        settings.progress().update("cutting pieces", corpus.written, size);
      }
    }
  }

  /** Returns whether the graph is new and went into the corpus. */
  private boolean offer(Graph graph) throws IOException {
    if (!seen.add(invariant(graph))) {
      return false;
    }
    StringBuilder text = new StringBuilder("t # ").append(offered).append('\n');
    for (int node = 0; node < graph.nodeCount(); node++) {
      text.append("v ").append(node).append(' ').append(graph.nodeLabel(node)).append('\n');
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      text.append("e ").append(graph.source(edge)).append(' ').append(graph.target(edge));
      text.append(' ').append(graph.edgeLabel(edge)).append('\n');
    }
    if (offered++ % stride == 0) {
      queries.append(text);
      return false;
    }
    large.append(text);
    if (written++ % 10 == 0) {
      small.append(text);
    }
    return true;
  }

  private static long invariant(Graph graph) {
    return ColourRefinement.hash(new PackedGraph().load(GraphCodec.encode(graph), 0), REFINEMENTS);
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(large, small, queries);
  }
}

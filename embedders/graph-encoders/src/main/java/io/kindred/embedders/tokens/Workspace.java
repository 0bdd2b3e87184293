package io.kindred.embedders.tokens;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;

/** One thread's buffers for tokenising. */
final class Workspace {
  private static final ThreadLocal<Workspace> LOCAL = ThreadLocal.withInitial(Workspace::new);

  /** Buffers that a larger graph has grown are not kept. */
  private static final int MOST_KEPT_TOKENS = 1 << 16;

  private final Tokenizer tokenizer = new Tokenizer();
  private final TokenSample sample = new TokenSample(TokenSample.MOST_TOKENS);

  static Workspace local() {
    return LOCAL.get();
  }

  static PackedGraph pack(Graph graph) {
    return new PackedGraph().load(GraphCodec.encode(graph), 0);
  }

  /** The graph's tokens, which last until the next call. */
  TokenCounts count(PackedGraph graph, boolean readsText) {
    sample.clear();
    tokenize(graph, readsText, sample);
    TokenCounts counts = sample.finish();
    if (counts.size() > MOST_KEPT_TOKENS) {
      LOCAL.remove();
    }
    return counts;
  }

  /** Every occurrence of every token, also of those that {@link #count} leaves out. */
  void tokenize(PackedGraph graph, boolean readsText, Tokenizer.Sink sink) {
    tokenizer.tokenize(graph, readsText, sink);
    if (graph.isLarge()) {
      LOCAL.remove();
    }
  }
}

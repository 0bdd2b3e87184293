package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.hashing.Vectors;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import org.jspecify.annotations.Nullable;

/**
 * A trained {@link TokenTable} with its levels and hash functions, and perhaps a head that
 * predicts.
 *
 * <p>Beside what those store, its file has the settings {@code layout}, {@code span} and {@code
 * learned-share}.
 */
public final class TokenEncoder implements VectorEncoder<Graph> {
  private static final int LAYOUT = 2;

  /** Scores are rounded, so that isomorphic graphs tie whatever the order of their sums. */
  private static final double SCORE_STEPS = 1e6;

  private final EncoderFile file;
  private final TokenTable table;
  private final VectorCodes codes;
  private final @Nullable PredictionHead head;

  /** The usual distance between the embeddings of two unrelated graphs. */
  private final double span;

  private final double learnedShare;

  TokenEncoder(EncoderFile file) {
    if (file.intSetting("layout") > LAYOUT) {
      throw new IllegalArgumentException("its layout is too new; upgrade Kindred");
    }
    this.file = file;
    table = TokenTable.read(file);
    codes = VectorCodes.read(file);
    head = file.task().kind() == Task.Kind.PREDICT ? PredictionHead.read(file) : null;
    span = file.doubleSetting("span");
    learnedShare = file.doubleSetting("learned-share");
  }

  static void write(EncoderFile.Builder file, double span, double learnedShare) {
    file.setting("layout", LAYOUT).setting("span", span).setting("learned-share", learnedShare);
  }

  /** Prepares to compare graphs with this query, token by token. */
  public TokenOverlap overlapWith(Graph query) {
    return new TokenOverlap(table.vocabulary, Workspace.pack(query));
  }

  /**
   * The similarity of two graphs, from 0 to 1.
   *
   * @param overlap see {@link TokenOverlap#with}
   * @param distance the L1 distance of their embeddings
   */
  public double score(double overlap, double distance) {
    return score(overlap, distance / span, learnedShare);
  }

  /** Between vectors of length 1, the squared distance falls as the cosine rises. */
  static double score(double overlap, double spans, double learnedShare) {
    double learned = Math.max(0, 1 - spans * spans);
    return Math.rint(SCORE_STEPS * (overlap + learnedShare * (learned - overlap))) / SCORE_STEPS;
  }

  @Override
  public Encoding encode(Graph graph) {
    float[] sum = table.sum(Workspace.pack(graph));
    Metadata predictions = head == null ? Metadata.EMPTY : head.predict(sum);
    Vectors.normalise(sum);
    return new Encoding(codes.coordinates(sum), predictions);
  }

  @Override
  public Class<Graph> input() {
    return Graph.class;
  }

  @Override
  public VectorCodes codes() {
    return codes;
  }

  @Override
  public EncoderFile file() {
    return file;
  }
}

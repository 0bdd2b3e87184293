package io.kindred.embedders.retrieval;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.nn.Schedule;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.hashing.AffineMap;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.Side;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Learns GraphHash's feature maps (equation 319) and then its hyperplanes (equation 321). Each step
 * takes a block of queries and corpus items, and every pair in it.
 */
final class HashLearning {
  private static final int BLOCK_QUERIES = 64;
  private static final int BLOCK_ITEMS = 256;
  private static final double HYPERPLANE_RATE = 0.02;
  private static final float SHARPNESS = 15;
  private static final float COLLISION_MARGIN = 0.5f;
  private static final float FENCE_WEIGHT = 0.1f;
  private static final float BALANCE_WEIGHT = 0.1f;

  /** Keeps the logarithms and the square root finite. */
  private static final float EPSILON = 1e-4f;

  /**
   * The features of the queries and items.
   *
   * @param views how many vectors each one has, which share the maps; a block uses one of them
   */
  record Features(int size, int views, Rows rows) {}

  /** Gives one feature vector of a query or an item. */
  interface Rows {
    float[] of(Side side, int number, int view);
  }

  /** What the maps learn of the cosines. */
  enum MapLoss {
    /** Equation 319: cross-entropy on each pair's cosine. */
    PAIRWISE(0.002),
    /** Kindred's: cross-entropy on the softmax of a query's cosines, which heeds the best few. */
    LISTWISE(0.01);

    private final double rate;

    MapLoss(double rate) {
      this.rate = rate;
    }
  }

  /** What was learned. The hyperplanes have unit normals. */
  record Learned(AffineMap query, AffineMap corpus, AffineMap hyperplanes) {}

  /** Features, and the weights with which each pair counts as relevant and as not. */
  private record Block(Tensor queries, Tensor items, Tensor relevant, Tensor irrelevant) {}

  private final Features features;
  private final float[][] relevance;
  private final Random random;

  /**
   * Prepares to learn.
   *
   * @param relevance by query and item, from 0 to 1
   */
  HashLearning(Features features, float[][] relevance, Random random) {
    this.features = features;
    this.relevance = relevance;
    this.random = random;
  }

  Learned learn(MapLoss loss, int outputs, int steps) {
    Parameters maps = Parameters.seeded(Device.SIMD, random.nextLong());
    Linear query = new Linear(maps.scope("query"), features.size(), outputs);
    Linear corpus = new Linear(maps.scope("corpus"), features.size(), outputs);
    Function<Block, Block> mapped =
        block ->
            new Block(
                unit(query.apply(block.queries)),
                unit(corpus.apply(block.items)),
                block.relevant,
                block.irrelevant);
    descend(maps, loss.rate, steps, mapped.andThen(block -> mapLoss(block, loss)));

    Parameters planes = Parameters.seeded(Device.SIMD, random.nextLong());
    Parameter normals =
        planes.declare("normals", Initializer.normal(1), outputs, CoordinateHasher.CODE_BITS);
    descend(planes, HYPERPLANE_RATE, steps / 4, mapped.andThen(block -> codeLoss(block, normals)));
    return new Learned(
        affine(maps.scope("query")), affine(maps.scope("corpus")), unitHyperplanes(normals));
  }

  private void descend(Parameters weights, double rate, int steps, Function<Block, Tensor> loss) {
    Adam adam = new Adam(weights, Adam.Settings.of(Schedule.linear(rate, steps)));
    for (int step = 0; step < steps; step++) {
      try (Tape tape = Tape.training(Device.SIMD, random)) {
        adam.step(loss.apply(draw(tape)));
      }
    }
  }

  private static Tensor mapLoss(Block block, MapLoss loss) {
    Tensor cosine = block.queries.matmulTransposed(block.items);
    if (loss == MapLoss.LISTWISE) {
      return cosine.mul(SHARPNESS).logSoftmax(1).mul(block.relevant).sum().mul(-1f / BLOCK_QUERIES);
    }
    Tensor ofRelevant = cosine.add(1 + EPSILON).log().mul(block.relevant);
    Tensor ofIrrelevant = cosine.neg().add(1 + EPSILON).log().mul(block.irrelevant);
    return ofRelevant.add(ofIrrelevant).sum().mul(-1f / BLOCK_QUERIES);
  }

  /** Relevant items agree with a query on more bits; bits are near ±1, and each half the time. */
  private static Tensor codeLoss(Block block, Parameter normals) {
    Tensor planes = block.queries.tape().of(normals);
    Tensor codes = block.items.matmul(planes).tanh();
    Tensor agreement =
        block.queries.matmul(planes).tanh().matmulTransposed(codes).mul(1f / codes.size(1));
    Tensor lead = agreement.mul(block.relevant.sub(block.irrelevant)).sum(1);
    Tensor collision = lead.neg().add(COLLISION_MARGIN).relu().mean();
    Tensor fenceSitting = codes.abs().neg().add(1).mean();
    Tensor imbalance = codes.mean(0).abs().mean();
    return collision
        .mul(1 - FENCE_WEIGHT - BALANCE_WEIGHT)
        .add(fenceSitting.mul(FENCE_WEIGHT))
        .add(imbalance.mul(BALANCE_WEIGHT));
  }

  /** Draws a block. A query's relevant items weigh 1 together, and so do its others. */
  private Block draw(Tape tape) {
    int view = random.nextInt(features.views());
    int[] queries = drawNumbers(BLOCK_QUERIES, relevance.length);
    int[] items = drawNumbers(BLOCK_ITEMS, relevance[0].length);
    float[] grades = new float[BLOCK_QUERIES * BLOCK_ITEMS];
    for (int i = 0; i < grades.length; i++) {
      grades[i] = relevance[queries[i / BLOCK_ITEMS]][items[i % BLOCK_ITEMS]];
    }
    Tensor relevant = tape.constant(grades, BLOCK_QUERIES, BLOCK_ITEMS);
    return new Block(
        rows(tape, Side.QUERY, queries, view),
        rows(tape, Side.CORPUS, items, view),
        shares(relevant),
        shares(relevant.neg().add(1)));
  }

  private int[] drawNumbers(int count, int bound) {
    return IntStream.generate(() -> random.nextInt(bound)).limit(count).toArray();
  }

  private Tensor rows(Tape tape, Side side, int[] numbers, int view) {
    int size = features.size();
    float[] values = new float[numbers.length * size];
    for (int row = 0; row < numbers.length; row++) {
      System.arraycopy(features.rows.of(side, numbers[row], view), 0, values, row * size, size);
    }
    return tape.constant(values, numbers.length, size);
  }

  private static Tensor shares(Tensor rows) {
    return rows.div(rows.sum(1).add(EPSILON).unsqueeze(1));
  }

  private static Tensor unit(Tensor rows) {
    return rows.div(rows.square().sum(1).add(EPSILON).sqrt().unsqueeze(1));
  }

  private static AffineMap affine(Parameters linear) {
    return AffineMap.of(linear.all().get(0).toFloats(), linear.all().get(1).toFloats());
  }

  private static AffineMap unitHyperplanes(Parameter normals) {
    try (Tape tape = Tape.inference(Device.SIMD)) {
      float[] weights = unit(tape.of(normals).transpose()).transpose().toFloats();
      return AffineMap.of(weights, new float[CoordinateHasher.CODE_BITS]);
    }
  }
}

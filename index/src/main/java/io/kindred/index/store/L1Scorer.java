package io.kindred.index.store;

import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import java.io.IOException;
import org.apache.lucene.codecs.hnsw.FlatVectorsScorer;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.hnsw.RandomAccessVectorValues;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.apache.lucene.util.hnsw.RandomVectorScorerSupplier;

/** Scores byte vectors by their L1 distance, whatever similarity their field declares. */
final class L1Scorer implements FlatVectorsScorer {
  private record Pairs(RandomAccessVectorValues.Bytes first, RandomAccessVectorValues.Bytes second)
      implements RandomVectorScorerSupplier {
    @Override
    public RandomVectorScorer scorer(int ord) throws IOException {
      return from(first.vectorValue(ord).clone(), second);
    }

    @Override
    public RandomVectorScorerSupplier copy() throws IOException {
      return new Pairs(first.copy(), second.copy());
    }
  }

  @Override
  public RandomVectorScorerSupplier getRandomVectorScorerSupplier(
      VectorSimilarityFunction declared, RandomAccessVectorValues vectors) throws IOException {
    RandomAccessVectorValues.Bytes bytes = (RandomAccessVectorValues.Bytes) vectors;
    return new Pairs(bytes, bytes).copy();
  }

  @Override
  public RandomVectorScorer getRandomVectorScorer(
      VectorSimilarityFunction declared, RandomAccessVectorValues vectors, byte[] target) {
    return from(target, (RandomAccessVectorValues.Bytes) vectors);
  }

  @Override
  public RandomVectorScorer getRandomVectorScorer(
      VectorSimilarityFunction declared, RandomAccessVectorValues vectors, float[] target) {
    throw new IllegalArgumentException("levels are bytes, not floats");
  }

  private static RandomVectorScorer from(byte[] target, RandomAccessVectorValues.Bytes vectors) {
    SortedCoordinates query = new SortedCoordinates(target.length, target);
    return new RandomVectorScorer.AbstractRandomVectorScorer(vectors) {
      @Override
      public float score(int ord) throws IOException {
        double distance =
            query.distanceTo(vectors.vectorValue(ord), 0, target.length, CoordinateCost.EQUAL);
        return (float) (1 / (1 + distance));
      }
    };
  }
}

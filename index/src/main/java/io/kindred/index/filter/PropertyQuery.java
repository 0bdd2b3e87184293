package io.kindred.index.filter;

import io.kindred.index.molecule.MoleculeFacts;
import io.kindred.index.molecule.Property;
import io.kindred.index.store.Fields;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The molecules whose {@link Property} passes a test, found by reading each that is asked about.
 */
final class PropertyQuery extends Query {
  /** Dearer than any term or range, so that Lucene asks those first. */
  private static final float COST = 1000;

  private final Property property;
  private final Predicate<Object> test;

  PropertyQuery(Property property, Predicate<Object> test) {
    this.property = property;
    this.test = test;
  }

  /** Those with a value of a bound's type whose order to that bound passes, for some bound. */
  static Query comparing(Property property, List<Object> bounds, IntPredicate order) {
    return new PropertyQuery(
        property,
        value -> {
          for (Object bound : bounds) {
            if (value instanceof Number own && bound instanceof Number other) {
              if (order.test(Double.compare(own.doubleValue(), other.doubleValue() + 0.0))) {
                return true;
              }
            } else if (value instanceof String text
                && bound instanceof String given
                && order.test(text.compareTo(given))) {
              return true;
            }
          }
          return false;
        });
  }

  @Override
  public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) {
    return new ConstantScoreWeight(this, boost) {
      @Override
      public Scorer scorer(LeafReaderContext leaf) throws IOException {
        return new ConstantScoreScorer(
            this, score(), mode, passing(DocValues.getBinary(leaf.reader(), Fields.PAYLOAD)));
      }

      @Override
      public boolean isCacheable(LeafReaderContext leaf) {
        return false;
      }
    };
  }

  private TwoPhaseIterator passing(BinaryDocValues payloads) {
    PackedGraph graph = new PackedGraph();
    MoleculeFacts facts = new MoleculeFacts();
    return new TwoPhaseIterator(payloads) {
      @Override
      public boolean matches() throws IOException {
        BytesRef stored = payloads.binaryValue();
        Object value = property.of(facts.load(graph.load(stored.bytes, stored.offset)));
        return value != null && test.test(value);
      }

      @Override
      public float matchCost() {
        return COST;
      }
    };
  }

  @Override
  public void visit(QueryVisitor visitor) {
    visitor.visitLeaf(this);
  }

  @Override
  public String toString(String field) {
    return "a test of " + property;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PropertyQuery that && test.equals(that.test);
  }

  @Override
  public int hashCode() {
    return test.hashCode();
  }
}

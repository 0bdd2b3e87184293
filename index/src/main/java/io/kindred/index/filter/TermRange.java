package io.kindred.index.filter;

import java.io.IOException;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import org.apache.lucene.index.FilteredTermsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.AttributeSource;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a field on some sides of a bound. Lucene's own ranges build an automaton, which
 * takes no bound of over a thousand bytes, and no order but that of the bytes.
 */
final class TermRange extends MultiTermQuery {
  private final BytesRef from;
  private final BytesRef to;
  private final ToIntFunction<BytesRef> order;
  private final IntPredicate passing;

  /**
   * Terms before {@code from} are below the bound, and those from {@code to} on above it.
   *
   * @param order tells for a term between the two
   */
  TermRange(
      String field,
      BytesRef from,
      BytesRef to,
      ToIntFunction<BytesRef> order,
      IntPredicate passing) {
    super(field, CONSTANT_SCORE_REWRITE);
    this.from = from;
    this.to = to;
    this.order = order;
    this.passing = passing;
  }

  static Query beside(String field, BytesRef bound, Column.Side side) {
    return new TermRange(field, bound, followedBy(bound, 0), term -> 0, side);
  }

  static Query startingWith(String field, String prefix) {
    BytesRef start = new BytesRef(prefix);
    // No byte of UTF-8 is as high.
    return new TermRange(field, start, followedBy(start, 0xFF), term -> 0, order -> order == 0);
  }

  private static BytesRef followedBy(BytesRef term, int last) {
    BytesRefBuilder longer = new BytesRefBuilder();
    longer.append(term);
    longer.append((byte) last);
    return longer.get();
  }

  @Override
  protected TermsEnum getTermsEnum(Terms terms, AttributeSource unused) throws IOException {
    return new FilteredTermsEnum(terms.iterator()) {
      {
        setInitialSeekTerm(passing.test(-1) ? new BytesRef() : from);
      }

      @Override
      protected AcceptStatus accept(BytesRef term) {
        if (term.compareTo(to) >= 0) {
          return passing.test(1) ? AcceptStatus.YES : AcceptStatus.END;
        }
        return term.compareTo(from) < 0 || passing.test(order.applyAsInt(term))
            ? AcceptStatus.YES
            : AcceptStatus.NO;
      }
    };
  }

  @Override
  public void visit(QueryVisitor visitor) {
    visitor.visitLeaf(this);
  }

  @Override
  public String toString(String defaultField) {
    return "a range of " + field;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TermRange that
        && field.equals(that.field)
        && from.equals(that.from)
        && order.equals(that.order)
        && passing.equals(that.passing);
  }

  @Override
  public int hashCode() {
    return Objects.hash(field, from, order, passing);
  }
}

package io.kindred.index.filter;

import io.kindred.index.filter.Column.Side;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;

/**
 * Turns a filter into a Lucene query.
 *
 * <pre>
 * or         := and ("or" and)*
 * and        := unary ("and" unary)*
 * unary      := "not" unary | "(" or ")" | name comparison
 * comparison := ("=" | "!=" | "&lt;" | "&lt;=" | "&gt;" | "&gt;=") value
 *             | "not"? ("in" "(" value ("," value)* ")" | "exists" | "starts" "with" text)
 * </pre>
 */
final class FilterParser {
  private static final int DEEPEST = 64;

  private final FilterTokens tokens;
  private final List<String> knownNames;
  private final boolean graphs;
  private int depth;

  private FilterParser(String filter, List<String> knownNames, boolean graphs) {
    this.tokens = new FilterTokens(filter);
    this.knownNames = knownNames;
    this.graphs = graphs;
  }

  static Query parse(String filter, List<String> knownNames, boolean graphs) {
    FilterParser parser = new FilterParser(filter, knownNames, graphs);
    Query query = parser.or();
    if (parser.tokens.type() != FilterTokens.Type.END) {
      throw parser.tokens.error("expected 'and' or 'or'");
    }
    return query;
  }

  private Query or() {
    return joined("or", Occur.SHOULD, () -> joined("and", Occur.FILTER, this::unary));
  }

  private Query joined(String keyword, Occur occur, Supplier<Query> operand) {
    BooleanQuery.Builder query = new BooleanQuery.Builder();
    do {
      query.add(operand.get(), occur);
    } while (tokens.take(keyword));
    return query.build();
  }

  private Query unary() {
    if (++depth > DEEPEST) {
      throw tokens.error("it nests more than " + DEEPEST + " deep");
    }
    Query query;
    if (tokens.take("not")) {
      query = without(new MatchAllDocsQuery(), unary());
    } else if (tokens.take("(")) {
      query = or();
      tokens.expect(")");
    } else {
      query = comparison(column());
    }
    depth--;
    return query;
  }

  private Column column() {
    if (tokens.type() != FilterTokens.Type.WORD && tokens.type() != FilterTokens.Type.NAME) {
      throw tokens.error("expected a metadata name, in backticks if it holds spaces");
    }
    Column column = Column.named(tokens.text(), knownNames, graphs);
    tokens.advance();
    return column;
  }

  private Query comparison(Column column) {
    if (tokens.take("=") || tokens.take("==")) {
      return column.anyOf(List.of(value()));
    } else if (tokens.take("!=") || tokens.take("<>")) {
      Object value = value();
      Query sameType =
          column instanceof Column.OfIds
              ? column.exists()
              : either(List.of(column.beside(value, Side.BELOW), column.beside(value, Side.ABOVE)));
      return without(sameType, column.anyOf(List.of(value)));
    } else if (tokens.take("<")) {
      return column.beside(value(), Side.BELOW);
    } else if (tokens.take("<=")) {
      return column.beside(value(), Side.AT_MOST);
    } else if (tokens.take(">")) {
      return column.beside(value(), Side.ABOVE);
    } else if (tokens.take(">=")) {
      return column.beside(value(), Side.AT_LEAST);
    }
    return tokens.take("not")
        ? without(new MatchAllDocsQuery(), inWords(column, "expected in, exists or starts with"))
        : inWords(column, "expected one of = != < <= > >= in, exists or starts with");
  }

  private Query inWords(Column column, String otherwise) {
    if (tokens.take("in")) {
      return set(column);
    } else if (tokens.take("exists")) {
      return column.exists();
    } else if (!tokens.take("starts")) {
      throw tokens.error(otherwise);
    }
    tokens.expect("with");
    if (tokens.type() != FilterTokens.Type.TEXT) {
      throw tokens.error("expected text in quotes");
    }
    return column.startingWith((String) value());
  }

  private Query set(Column column) {
    Map<String, List<Object>> byType = new TreeMap<>();
    tokens.expect("(");
    do {
      Object value = value();
      byType.computeIfAbsent(MetadataFields.type(value), type -> new ArrayList<>()).add(value);
    } while (tokens.take(","));
    tokens.expect(")");
    return either(byType.values().stream().map(column::anyOf).toList());
  }

  private Object value() {
    if (tokens.take("true")) {
      return true;
    } else if (tokens.take("false")) {
      return false;
    }
    Object value = tokens.type() == FilterTokens.Type.TEXT ? tokens.text() : number();
    tokens.advance();
    return value;
  }

  private Number number() {
    try {
      BigDecimal number = new BigDecimal(tokens.text());
      boolean whole = number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE;
      return whole ? (Number) number.longValue() : (Number) number.doubleValue();
    } catch (NumberFormatException e) {
      throw tokens.error("expected a number, true, false, or text in quotes");
    }
  }

  private static Query either(List<Query> choices) {
    BooleanQuery.Builder query = new BooleanQuery.Builder();
    choices.forEach(choice -> query.add(choice, Occur.SHOULD));
    return query.build();
  }

  private static Query without(Query all, Query excluded) {
    return new BooleanQuery.Builder().add(all, Occur.FILTER).add(excluded, Occur.MUST_NOT).build();
  }
}

package io.kindred.index.filter;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.molecule.Property;
import io.kindred.index.store.Fields;
import io.kindred.storage.text.Words;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.util.BytesRef;

/** What a name in a filter stands for: stored metadata, a molecule's property, or the id. */
interface Column {
  /** The side of a bound on which values pass. */
  enum Side implements IntPredicate {
    BELOW,
    AT_MOST,
    AT_LEAST,
    ABOVE;

    boolean isLower() {
      return this == BELOW || this == AT_MOST;
    }

    boolean isInclusive() {
      return this == AT_MOST || this == AT_LEAST;
    }

    @Override
    public boolean test(int order) {
      return order == 0 ? isInclusive() : (order < 0) == isLower();
    }
  }

  /** The items' own metadata wins; {@code _id} is there for items that have an {@code id} too. */
  static Column named(String name, List<String> known, boolean graphs) {
    String key = MetadataFields.key(name);
    if (!known.contains(key) && (key.equals("id") || key.equals("_id"))) {
      return new OfIds();
    }
    return MetadataFields.resolve(name, known, graphs)
        .<Column>map(OfProperty::new)
        .orElseGet(() -> new OfMetadata(name));
  }

  /** Items with a value equal to one of these, which are all of one type. */
  Query anyOf(List<Object> values);

  /** Items with a value of the bound's type on that side of it. */
  Query beside(Object bound, Side side);

  Query startingWith(String prefix);

  Query exists();

  /** See {@link MetadataFields}. */
  record OfMetadata(String name) implements Column {
    @Override
    public Query anyOf(List<Object> values) {
      return MetadataFields.anyOf(name, values);
    }

    @Override
    public Query beside(Object bound, Side side) {
      return MetadataFields.beside(name, bound, side);
    }

    @Override
    public Query startingWith(String prefix) {
      return MetadataFields.startingWith(name, prefix);
    }

    @Override
    public Query exists() {
      return MetadataFields.having(name);
    }
  }

  /** Worked out from each molecule. */
  record OfProperty(Property property) implements Column {
    @Override
    public Query anyOf(List<Object> values) {
      return PropertyQuery.comparing(property, values, order -> order == 0);
    }

    @Override
    public Query beside(Object bound, Side side) {
      return PropertyQuery.comparing(property, List.of(bound), side);
    }

    @Override
    public Query startingWith(String prefix) {
      return new PropertyQuery(
          property, value -> value instanceof String text && text.startsWith(prefix));
    }

    @Override
    public Query exists() {
      return new PropertyQuery(property, value -> true);
    }
  }

  /** Ids are text, so a number equals the id that spells it, and has no order to any. */
  record OfIds() implements Column {
    @Override
    public Query anyOf(List<Object> values) {
      return new TermInSetQuery(
          Fields.ID,
          values.stream()
              .map(Object::toString)
              .flatMap(id -> Stream.of(id, Words.clean(id)))
              .map(BytesRef::new)
              .toList());
    }

    @Override
    public Query beside(Object bound, Side side) {
      if (!(bound instanceof String text)) {
        throw new InvalidRequestException("ids are ordered as text; put " + bound + " in quotes");
      }
      return TermRange.beside(Fields.ID, new BytesRef(text), side);
    }

    @Override
    public Query startingWith(String prefix) {
      return TermRange.startingWith(Fields.ID, prefix);
    }

    @Override
    public Query exists() {
      return new MatchAllDocsQuery();
    }
  }
}

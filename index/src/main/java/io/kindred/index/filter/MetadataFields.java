package io.kindred.index.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.molecule.Property;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.Metadata;
import io.kindred.storage.Sha256;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;

/**
 * Metadata as Lucene fields: one for each name and type, so that a comparison never meets a value
 * of another type. Names are compared in lower case. Each element of a list counts as a value.
 */
public final class MetadataFields {
  /** Holds every name that an item has, as a term. */
  private static final String NAMES = "names";

  /** A double, then what a long differs from it by, so that all of both keep their order. */
  private static final int NUMBER_BYTES = Long.BYTES + Short.BYTES;

  /** Longer text is indexed by its start and its digest, since Lucene limits terms. */
  private static final int LONGEST_TERM = 1024;

  private MetadataFields() {}

  public static void addTo(List<IndexableField> item, Metadata metadata) {
    metadata
        .asMap()
        .forEach(
            (name, values) -> {
              item.add(new StringField(NAMES, textTerm(key(name)), Field.Store.NO));
              for (Object value : values instanceof List<?> list ? list : List.of(values)) {
                item.add(
                    value instanceof Number number
                        ? new BinaryPoint(field(name, value), point(number))
                        : new StringField(field(name, value), term(value), Field.Store.NO));
              }
            });
  }

  /** The form in which names are compared. */
  public static String key(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** The names that any item has, in lower case and in order. */
  public static List<String> names(Snapshot snapshot) throws IOException {
    Set<String> names = new TreeSet<>(snapshot.owner().otherMetadataNames());
    for (Segment segment : snapshot.segments()) {
      TermsEnum terms = Terms.getTerms(segment.reader(), NAMES).iterator();
      for (BytesRef term = terms.next(); term != null; term = terms.next()) {
        PostingsEnum docs = terms.postings(null, PostingsEnum.NONE);
        while (docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
          if (segment.isLive(docs.docID())) {
            names.add(new String(term.bytes, term.offset, term.length, UTF_8));
            break;
          }
        }
      }
    }
    return List.copyOf(names);
  }

  /**
   * The property that a name means, if it is no item's. Any other name that no item has is refused:
   * it is far more often a slip than a wish for no hits.
   *
   * @param graphs whether the items may be molecules
   */
  public static Optional<Property> resolve(String name, List<String> known, boolean graphs) {
    Optional<Property> property = Property.named(key(name), known).filter(unused -> graphs);
    if (property.isEmpty() && !known.contains(key(name))) {
      String choices =
          known.isEmpty()
              ? "the items have no metadata"
              : "they have " + String.join(", ", known.subList(0, Math.min(40, known.size())));
      String computed =
          Arrays.stream(Property.values())
              .map(Property::toString)
              .collect(Collectors.joining(", ", "; molecules also have ", ""));
      throw new InvalidRequestException(
          "no item has metadata named '" + name + "'; " + choices + (graphs ? computed : ""));
    }
    return property;
  }

  /** Items with a value equal to one of these, which are all of one type. */
  static Query anyOf(String name, List<Object> values) {
    String field = field(name, values.get(0));
    if (values.get(0) instanceof Number) {
      return BinaryPoint.newSetQuery(
          field, values.stream().map(value -> point((Number) value)).toArray(byte[][]::new));
    }
    BooleanQuery.Builder any = new BooleanQuery.Builder();
    any.add(
        new TermInSetQuery(field, values.stream().map(MetadataFields::term).toList()),
        Occur.SHOULD);
    values.stream()
        .filter(Timestamps::isTimestamp)
        .flatMap(moment -> Timestamps.comparing(field, moment, order -> order == 0).stream())
        .forEach(sameMoment -> any.add(sameMoment, Occur.SHOULD));
    return any.build();
  }

  /** Items with a value of the bound's type on that side of it. */
  static Query beside(String name, Object bound, Column.Side side) {
    String field = field(name, bound);
    if (!(bound instanceof Number number)) {
      return Timestamps.comparing(field, bound, side)
          .orElseGet(() -> TermRange.beside(field, term(bound), side));
    }
    int nudge = side.isInclusive() ? 0 : 1;
    return side.isLower()
        ? BinaryPoint.newRangeQuery(field, new byte[NUMBER_BYTES], point(number, -nudge))
        : BinaryPoint.newRangeQuery(field, point(number, nudge), point(Double.POSITIVE_INFINITY));
  }

  static Query startingWith(String name, String prefix) {
    if (prefix.getBytes(UTF_8).length >= LONGEST_TERM) {
      throw new InvalidRequestException("a prefix must have under " + LONGEST_TERM + " bytes");
    }
    return TermRange.startingWith(field(name, prefix), prefix);
  }

  /** Items that have the name, whatever its value. */
  static Query having(String name) {
    return new TermQuery(new Term(NAMES, textTerm(key(name))));
  }

  /** The order of stored values: booleans, numbers, then text; a list goes by its first element. */
  public static int compare(Object first, Object second) {
    if (first instanceof List<?> list) {
      return compare(list.isEmpty() ? "" : list.get(0), second);
    }
    if (second instanceof List) {
      return -Integer.signum(compare(second, first));
    }
    if (first instanceof Number a && second instanceof Number b) {
      return Arrays.compareUnsigned(point(a), point(b));
    }
    int byType = type(first).compareTo(type(second));
    return byType != 0 ? byType : sortKey(first).compareTo(sortKey(second));
  }

  private static BytesRef sortKey(Object value) {
    return textTerm(Timestamps.key(value.toString()));
  }

  static String type(Object value) {
    return value instanceof Number ? "number" : value instanceof Boolean ? "boolean" : "text";
  }

  private static String field(String name, Object value) {
    return type(value) + ":" + key(name);
  }

  private static BytesRef term(Object value) {
    return textTerm(value.toString());
  }

  static BytesRef textTerm(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length <= LONGEST_TERM) {
      return new BytesRef(bytes);
    }
    byte[] digest = Sha256.start().digest(bytes);
    return new BytesRef(
        ByteBuffer.allocate(LONGEST_TERM + digest.length)
            .put(bytes, 0, LONGEST_TERM)
            .put(digest)
            .array());
  }

  private static byte[] point(Number number) {
    return point(number, 0);
  }

  /** The number's bytes, moved by {@code nudge} places in their order. */
  private static byte[] point(Number number, int nudge) {
    double nearest = number.doubleValue() + 0.0; // Adding zero turns -0.0 into 0.0.
    long rest =
        number instanceof Long whole
            ? BigDecimal.valueOf(whole).subtract(new BigDecimal(nearest)).longValue()
            : 0;
    return ByteBuffer.allocate(NUMBER_BYTES)
        .putLong(NumericUtils.doubleToSortableLong(nearest) ^ Long.MIN_VALUE)
        .putShort((short) ((rest + nudge) ^ 0x8000))
        .array();
  }
}

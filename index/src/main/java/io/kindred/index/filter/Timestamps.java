package io.kindred.index.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;

/**
 * Orders text with ISO 8601 timestamps by their moment, whatever their offsets. One without an
 * offset counts as UTC. The stored terms stay as they were written.
 */
final class Timestamps {
  private static final int DAY_LENGTH = "2024-01-31".length();
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)"
              + " ?(Z|[+-]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern YEAR_OR_FINER =
      Pattern.compile("(?s)(\\d{4})(-\\d\\d)?(-\\d\\d)?.*");
  private static final DateTimeFormatter IN_UTC =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.nnnnnnnnn").withZone(ZoneOffset.UTC);

  private Timestamps() {}

  /** What stands for the text in comparisons: a timestamp's one spelling in UTC, else itself. */
  static String key(String text) {
    if (text.length() <= DAY_LENGTH || text.charAt(4) != '-') {
      return text;
    }
    Matcher parts = TIMESTAMP.matcher(text);
    try {
      return parts.matches()
          ? IN_UTC.format(
              LocalDate.parse(parts.group(1))
                  .atTime(LocalTime.parse(parts.group(2)))
                  .atOffset(ZoneOffset.of(Objects.requireNonNullElse(parts.group(3), "Z"))))
          : text;
    } catch (DateTimeException noSuchMoment) {
      return text;
    }
  }

  static boolean isTimestamp(Object value) {
    return value instanceof String text && TIMESTAMP.matcher(text).matches();
  }

  /**
   * The items with text in the field whose order to the bound passes; empty if the bound does not
   * begin as a date does, so that no offset can matter.
   */
  static Optional<Query> comparing(String field, Object bound, IntPredicate order) {
    Matcher parts = YEAR_OR_FINER.matcher(bound instanceof String text ? key(text) : "");
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      LocalDate day =
          LocalDate.parse(
              parts.group(1)
                  + Objects.requireNonNullElse(parts.group(2), "-01")
                  + Objects.requireNonNullElse(parts.group(3), "-01"));
      // An offset moves a term less than a day, so only those near the bound are parsed.
      BytesRef from = new BytesRef(day.minusDays(2).toString());
      BytesRef to = new BytesRef(day.plusDays(2).toString());
      BytesRef key = MetadataFields.textTerm(parts.group());
      return from.compareTo(key) < 0 && key.compareTo(to) < 0
          ? Optional.of(new TermRange(field, from, to, term -> keyOf(term).compareTo(key), order))
          : Optional.empty();
    } catch (DateTimeException noSuchDay) {
      return Optional.empty();
    }
  }

  /** The term of a long text ends in a digest, which is no UTF-8. */
  private static BytesRef keyOf(BytesRef term) {
    String text = new String(term.bytes, term.offset, term.length, UTF_8);
    return isTimestamp(text) ? new BytesRef(key(text)) : term;
  }
}

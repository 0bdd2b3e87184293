package io.kindred.storage.table;

import io.kindred.storage.text.Values;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a workbook's number format makes of a number. */
enum CellFormat {
  NUMBER,
  DATE,
  TIME;

  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\[(?![hms]++])[^]]*+]|[\\\\_*].");
  private static final long DAY = Duration.ofDays(1).toSeconds();
  private static final LocalDate USUAL_DAY_ZERO = LocalDate.of(1899, 12, 30);

  /** Excel counts a 29 February 1900, so the days before it are off by one. */
  private static final int FALSE_LEAP_DAY = 60;

  /**
   * One that ECMA-376 numbers; those from 27 to 36 and from 50 are East Asian, and from 71 Thai.
   */
  static CellFormat builtIn(String id) {
    if (id.matches("1[89]|2[01]|3[23]|4[5-7]|7[5689]|80")) {
      return TIME;
    }
    return id.matches("1[4-7]|22|2[7-9]|3[0-6]|5[0-8]|7[1-47]|81") ? DATE : NUMBER;
  }

  static CellFormat ofCode(String code) {
    String marks = LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    if (marks.matches("(?s).*[yd].*")) {
      return DATE;
    }
    return marks.matches("(?s).*(?:h]?:?m|m]?:s|\\[[hms]++]).*") ? TIME : NUMBER;
  }

  /** A date or a time in ISO form, else the number in its shortest spelling. */
  String show(String written, boolean from1904) {
    Number number = Values.number(written);
    if (this == NUMBER || number == null || Math.abs(number.doubleValue()) > 1e7) {
      return Values.canonicalNumber(written);
    }
    long seconds = Math.round(number.doubleValue() * DAY);
    if (this == TIME ? seconds < 366 * DAY : (!from1904 && seconds >= 0 && seconds < DAY)) {
      long span = Math.abs(seconds);
      return String.format(
              Locale.ROOT,
              "%s%02d:%02d:%02d",
              seconds < 0 ? "-" : "",
              span / 3600,
              span / 60 % 60,
              span % 60)
          .replaceFirst(":00$", "");
    }
    LocalDate dayZero =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : USUAL_DAY_ZERO.plusDays(seconds > 0 && seconds < FALSE_LEAP_DAY * DAY ? 1 : 0);
    return dayZero.atStartOfDay().plusSeconds(seconds).toString().replaceFirst("T00:00$", "");
  }
}

package io.kindred.index.filter;

import io.kindred.index.InvalidRequestException;
import java.util.List;

/** Cuts a filter into words, quoted names, quoted text and symbols. */
final class FilterTokens {
  enum Type {
    WORD,
    NAME,
    TEXT,
    SYMBOL,
    END
  }

  private static final List<String> SYMBOLS =
      List.of("<=", ">=", "!=", "<>", "==", "=", "<", ">", "(", ")", ",");
  private static final String DELIMITERS = "<>=!(),\"'`";

  private final String filter;
  private int position;
  private int start;
  private Type type = Type.END;
  private String text = "";

  FilterTokens(String filter) {
    this.filter = filter;
    advance();
  }

  Type type() {
    return type;
  }

  String text() {
    return text;
  }

  /** Moves on if the current token is this keyword or symbol. */
  boolean take(String expected) {
    boolean found = (type == Type.WORD || type == Type.SYMBOL) && text.equalsIgnoreCase(expected);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String expected) {
    if (!take(expected)) {
      throw error("expected '" + expected + "'");
    }
  }

  void advance() {
    while (position < filter.length() && Character.isWhitespace(filter.charAt(position))) {
      position++;
    }
    start = position;
    if (position == filter.length()) {
      type = Type.END;
      text = "";
    } else if ("\"'`".indexOf(filter.charAt(position)) >= 0) {
      readQuoted(filter.charAt(position++));
    } else if (DELIMITERS.indexOf(filter.charAt(position)) >= 0) {
      type = Type.SYMBOL;
      text = SYMBOLS.stream().filter(s -> filter.startsWith(s, position)).findFirst().orElse("!");
      position += text.length();
    } else {
      while (position < filter.length()
          && !Character.isWhitespace(filter.charAt(position))
          && DELIMITERS.indexOf(filter.charAt(position)) < 0) {
        position++;
      }
      type = Type.WORD;
      text = filter.substring(start, position);
    }
  }

  private void readQuoted(char quote) {
    type = quote == '`' ? Type.NAME : Type.TEXT;
    StringBuilder content = new StringBuilder();
    while (position < filter.length()) {
      char next = filter.charAt(position++);
      if (next == quote) {
        text = content.toString();
        return;
      }
      boolean escapes =
          next == '\\'
              && position < filter.length()
              && (filter.charAt(position) == quote || filter.charAt(position) == '\\');
      content.append(escapes ? filter.charAt(position++) : next);
    }
    throw error("the quote is never closed");
  }

  InvalidRequestException error(String problem) {
    String place = type == Type.END ? "its end" : "character " + (start + 1);
    return new InvalidRequestException("the filter is wrong at " + place + ": " + problem);
  }
}

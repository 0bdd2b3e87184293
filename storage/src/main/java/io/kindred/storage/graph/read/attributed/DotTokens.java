package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.text.Normalizer;

/** The tokens of Graphviz's DOT language, with one token of look-ahead. */
final class DotTokens {
  private enum Kind {
    WORD,
    STRING,
    HTML,
    SYMBOL,
    END
  }

  private final Text text;
  private Kind kind = Kind.END;
  private String value = "";
  private long line;

  DotTokens(Text text) {
    this.text = text;
    advance();
  }

  boolean atEnd() {
    return kind == Kind.END;
  }

  /** Whether this symbol or keyword is next. A quoted word is never a keyword. */
  boolean at(String token) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && value.equalsIgnoreCase(token);
  }

  boolean atId() {
    return kind == Kind.WORD || kind == Kind.STRING || atHtml();
  }

  boolean atHtml() {
    return kind == Kind.HTML;
  }

  /** Takes this symbol or keyword if it is next. */
  boolean accept(String token) {
    boolean found = at(token);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String token) {
    if (!accept(token)) {
      throw unexpected(token);
    }
  }

  /** Takes a name, a number or a string; strings joined by + are one. */
  String id() {
    if (!atId()) {
      throw unexpected("a name");
    }
    StringBuilder id = new StringBuilder(value);
    advance();
    while (accept("+")) {
      if (kind != Kind.STRING && !atHtml()) {
        throw unexpected("a string");
      }
      id.append(value);
      advance();
    }
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }

  String place() {
    return text.place(line);
  }

  InputException unexpected(String expected) {
    String found = atEnd() ? "the file ends" : "found " + Words.quote(value);
    return new InputException(place(), "expected " + expected + ", but " + found);
  }

  private void advance() {
    int c = firstCharacter();
    line = text.line();
    StringBuilder token = new StringBuilder();
    if (c == Text.END) {
      kind = Kind.END;
    } else if (c == '"' || c == '<') {
      kind = c == '"' ? Kind.STRING : Kind.HTML;
      if (c == '"') {
        readQuoted(token);
      } else {
        readHtml(token);
      }
    } else if (c == '-' && (text.peek() == '>' || text.peek() == '-')) {
      kind = Kind.SYMBOL;
      token.append('-').append((char) text.read());
    } else {
      kind = c == '-' || isWordPart(c) ? Kind.WORD : Kind.SYMBOL;
      token.append((char) c);
      while (kind == Kind.WORD && isWordPart(text.peek())) {
        token.append((char) text.read());
      }
    }
    value = token.toString();
  }

  private static boolean isWordPart(int c) {
    return c == '_' || c == '.' || (c >= 0x80 ? !Words.isSpace(c) : Character.isLetterOrDigit(c));
  }

  /** Reads past spaces and comments. */
  private int firstCharacter() {
    while (true) {
      int c = text.read();
      if (c == '#' || (c == '/' && text.peek() == '/')) {
        text.readLine();
      } else if (c == '/' && text.peek() == '*') {
        text.read();
        line = text.line();
        boolean closed = false;
        while (!closed) {
          closed = inside("a comment") == '*' && text.peek() == '/';
        }
        text.read();
      } else if (!Words.isSpace(c)) {
        return c;
      }
    }
  }

  /** As in Graphviz, a backslash escapes only a quote or a line end, and otherwise stays. */
  private void readQuoted(StringBuilder token) {
    for (char c; (c = inside("a quote")) != '"'; ) {
      char escaped = c == '\\' ? inside("a quote") : c;
      if (c != '\\' || escaped == '"') {
        token.append(escaped);
      } else if (escaped != '\n') {
        token.append(c).append(escaped);
      }
    }
  }

  private void readHtml(StringBuilder token) {
    for (int open = 1; ; ) {
      char c = inside("an HTML label");
      open += c == '<' ? 1 : c == '>' ? -1 : 0;
      if (open == 0) {
        return;
      }
      token.append(c);
    }
  }

  private char inside(String what) {
    int c = text.read();
    if (c == Text.END) {
      throw new InputException(place(), what + " opens here and is not closed");
    }
    return (char) c;
  }
}

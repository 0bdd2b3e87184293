package io.kindred.storage.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.KindredException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the character set that a file's first bytes, or the user, declare. */
final class Encodings {
  /** What most text that is not Unicode was saved in. */
  static final String LEGACY = "windows-1252";

  private static final int ZERO_PATTERN_BYTES = 256;

  private Encodings() {}

  /** The declared character set, or null. A byte-order mark outranks the user's choice. */
  static @Nullable Charset declared(byte[] head, @Nullable String chosen) {
    if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
      return null;
    }
    if (startsWith(head, 0xFF, 0xFE, 0, 0) || startsWith(head, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(head, 0xFF, 0xFE) || startsWith(head, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    }
    if (chosen != null) {
      return named(chosen);
    }
    Charset wide = unmarkedUtf16(head);
    return wide != null ? wide : inXmlDeclaration(head);
  }

  private static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new KindredException(
          "unknown character set " + Words.quote(name) + "; try UTF-8, windows-1251 or Shift_JIS",
          e);
    }
  }

  private static boolean startsWith(byte[] head, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= head.length || head[i] != (byte) mark[i]) {
        return false;
      }
    }
    return true;
  }

  /** Latin text in UTF-16 has a zero in every other byte. */
  private static @Nullable Charset unmarkedUtf16(byte[] head) {
    int pairs = Math.min(head.length, ZERO_PATTERN_BYTES) / 2;
    int[] zeros = new int[2];
    for (int i = 0; i < 2 * pairs; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (2 * Math.max(zeros[0], zeros[1]) <= pairs || 8 * Math.min(zeros[0], zeros[1]) > pairs) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  /** Editors resave XML and leave its declaration, so one that the bytes belie is not believed. */
  private static @Nullable Charset inXmlDeclaration(byte[] head) {
    if (!startsWith(head, '<', '?', 'x', 'm', 'l')) {
      return null;
    }
    String text = new String(head, UTF_8);
    Matcher declaration =
        Pattern.compile("<\\?xml[^>]{0,80}encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)").matcher(text);
    if (!declaration.lookingAt() || !Charset.isSupported(declaration.group(1))) {
      return null;
    }
    Charset charset = Charset.forName(declaration.group(1));
    int firstInvalid = text.indexOf('\uFFFD');
    boolean provenUtf8 =
        text.length() < head.length && (firstInvalid < 0 || firstInvalid == text.length() - 1);
    boolean unicode = charset.name().startsWith("UTF") || charset.name().equals("US-ASCII");
    return unicode || provenUtf8 ? null : charset;
  }
}

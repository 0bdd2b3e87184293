package io.kindred.storage.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into characters. Text of no declared character set is UTF-8, except for bytes that
 * are not, which are taken as Windows-1252: so one pass reads both, however late the first accent.
 */
final class Decoder implements Closeable {
  private static final int BUFFER_BYTES = 1 << 14;

  private final InputStream in;
  private final ByteBuffer bytes;
  private final CharsetDecoder decoder;
  private final boolean declared;
  private final Notes notes;
  private boolean exhausted;
  private boolean fellBack;

  Decoder(InputStream in, @Nullable String chosenCharset, Notes notes) throws IOException {
    byte[] head = in.readNBytes(BUFFER_BYTES);
    Charset charset = Encodings.declared(head, chosenCharset);
    this.in = in;
    this.notes = notes;
    this.bytes = ByteBuffer.wrap(head);
    this.exhausted = head.length < BUFFER_BYTES;
    this.declared = charset != null;
    this.decoder = (charset != null ? charset : UTF_8).newDecoder();
  }

  /** Decodes some characters into the array, and returns their number: 0 only at the end. */
  int read(char[] into) throws IOException {
    CharBuffer chars = CharBuffer.wrap(into);
    while (true) {
      CoderResult result = decoder.decode(bytes, chars, exhausted);
      if (result.isError() && !declared && chars.hasRemaining()) {
        chars.put(legacyCharacter(bytes.get()));
      } else if (chars.position() > 0) {
        return chars.position();
      } else if (result.isError()) {
        throw new IOException(
            "the text is not valid " + decoder.charset() + "; name its encoding with --charset");
      } else if (exhausted) {
        return 0;
      } else {
        refill();
      }
    }
  }

  private char legacyCharacter(byte value) {
    if (!fellBack) {
      fellBack = true;
      notes.add(
          "the text is not UTF-8 and was read as "
              + Encodings.LEGACY
              + "; if names look wrong, name its code page with --charset");
    }
    return new String(new byte[] {value}, Charset.forName(Encodings.LEGACY)).charAt(0);
  }

  private void refill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    exhausted = count < 0;
    bytes.position(bytes.position() + Math.max(count, 0)).flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

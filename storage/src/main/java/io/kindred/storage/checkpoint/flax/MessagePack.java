package io.kindred.storage.checkpoint.flax;

import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.nio.ByteOrder;

/** Reads MessagePack one value at a time. Content stays in the file. */
final class MessagePack {
  enum TokenType {
    NUMBER,
    TEXT,
    BINARY,
    EXTENSION,
    ARRAY,
    MAP,
    OTHER
  }

  /**
   * A value, or the start of an array or map.
   *
   * @param number the whole number itself, an extension's code, or the count of members or pairs
   */
  record Token(TokenType type, long number, Bytes content) {}

  private final ByteReader in;

  MessagePack(Bytes content) {
    in = content.order(ByteOrder.BIG_ENDIAN).cursor();
  }

  Token next() {
    int first = in.u8();
    if (first < 0x80 || first >= 0xe0) {
      return token(TokenType.NUMBER, (byte) first, 0);
    } else if (first < 0xa0) {
      return token(first < 0x90 ? TokenType.MAP : TokenType.ARRAY, first & 15, 0);
    } else if (first < 0xc0) {
      return token(TokenType.TEXT, 0, first & 31);
    }
    return switch (first) {
      case 0xc0, 0xc2, 0xc3 -> token(TokenType.OTHER, 0, 0);
      case 0xc4, 0xc5, 0xc6 -> token(TokenType.BINARY, 0, unsigned(first - 0xc4));
      case 0xc7, 0xc8, 0xc9 -> extension(unsigned(first - 0xc7));
      case 0xca, 0xcb -> token(TokenType.OTHER, 0, 4L << (first - 0xca));
      case 0xcc, 0xcd, 0xce, 0xcf -> token(TokenType.NUMBER, unsigned(first - 0xcc), 0);
      case 0xd0, 0xd1, 0xd2, 0xd3 -> token(TokenType.OTHER, 0, 1L << (first - 0xd0));
      case 0xd4, 0xd5, 0xd6, 0xd7, 0xd8 -> extension(1L << (first - 0xd4));
      case 0xd9, 0xda, 0xdb -> token(TokenType.TEXT, 0, unsigned(first - 0xd9));
      case 0xdc, 0xdd -> token(TokenType.ARRAY, unsigned(first - 0xdb), 0);
      case 0xde, 0xdf -> token(TokenType.MAP, unsigned(first - 0xdd), 0);
      default ->
          throw in.error("damaged: no MessagePack value starts at byte " + (in.position() - 1));
    };
  }

  /** The next token, which messages call {@code what} if it has another type. */
  Token next(TokenType type, String what) {
    Token token = next();
    if (token.type != type) {
      throw in.error("damaged: " + what + " is not described properly");
    }
    return token;
  }

  private Token extension(long bytes) {
    return token(TokenType.EXTENSION, in.u8(), bytes);
  }

  private Token token(TokenType type, long number, long bytes) {
    return new Token(type, number, in.take(bytes, "a MessagePack value"));
  }

  /** A number of 2^power bytes. */
  private long unsigned(int power) {
    return switch (power) {
      case 0 -> in.u8();
      case 1 -> in.u16();
      case 2 -> in.u32();
      default -> in.i64();
    };
  }
}

package io.kindred.storage.checkpoint.flax;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Scratch;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.flax.MessagePack.Token;
import io.kindred.storage.checkpoint.flax.MessagePack.TokenType;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Walks one Flax file, and names each array by its keys. */
final class FlaxTree {
  private static final int ARRAY_EXTENSION = 1;
  private static final int MAX_DEPTH = 64;
  private static final int MAX_VALUES = 10 * TensorHeader.MAX_TENSORS;
  private static final String CHUNKED = "__msgpack_chunked_array__";
  private static final String WRAPPER = "params.";
  private static final Pattern REAL = Pattern.compile("(bf|f|i|u)(?:loat|nt|int)(8|16|32|64)");

  private record Leaf(long[] shape, String dtype, Bytes data) {}

  private final Bytes content;
  private final MessagePack in;
  private final Scratch scratch;
  private final Map<String, Leaf> leaves = new LinkedHashMap<>();
  private int values;

  FlaxTree(Bytes content) {
    this.content = content;
    this.in = new MessagePack(content);
    this.scratch = new Scratch(content.place());
  }

  Checkpoint read() {
    visit("", 0);
    leaves.keySet().removeIf(name -> name.equals("step") || name.startsWith("opt_state."));
    boolean wrapped = leaves.keySet().stream().allMatch(name -> name.startsWith(WRAPPER));
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    leaves.forEach(
        (path, leaf) -> {
          TensorHeader header =
              TensorHeader.of(
                  content.place(), path.substring(wrapped ? WRAPPER.length() : 0), leaf.shape);
          Optional<ScalarType> type = type(leaf.dtype);
          if (type.isPresent()) {
            tensors.add(
                DenseTensor.rowMajor(header, type.get(), leaf.data.order(ByteOrder.LITTLE_ENDIAN)));
          } else if (leaf.dtype.startsWith("complex")) {
            unread.add(header.asComplex());
          } else if (!leaf.dtype.equals("bool")) {
            unread.add(
                new Checkpoint.Unread(
                    header.name(), "the unsupported type " + leaf.dtype, header.size()));
          }
        });
    return new Checkpoint(
        content.place(), "flax", tensors, Metadata.EMPTY, () -> {}, Optional::empty, unread);
  }

  private static Optional<ScalarType> type(String dtype) {
    Matcher real = REAL.matcher(dtype);
    return real.matches()
        ? ScalarType.named(real.group(1).toUpperCase(Locale.ROOT) + real.group(2))
        : Optional.empty();
  }

  private void visit(String path, int depth) {
    if (depth > MAX_DEPTH || ++values > MAX_VALUES || path.length() > TensorHeader.MAX_NAME) {
      throw content.error("its maps are too large or too deeply nested");
    }
    TensorHeader.requireFew(content.place(), leaves.size());
    Token token = in.next();
    if (token.type() == TokenType.EXTENSION && token.number() == ARRAY_EXTENSION) {
      leaves.put(path, leaf(path, token.content()));
    } else if (token.type() == TokenType.MAP || token.type() == TokenType.ARRAY) {
      for (long i = 0; i < token.number(); i++) {
        String key = token.type() == TokenType.MAP ? key() : String.valueOf(i);
        if (key.equals(CHUNKED)) {
          leaves.put(path, chunked(path));
          return;
        }
        visit(path.isEmpty() ? key : path + "." + key, depth + 1);
      }
    }
  }

  private String key() {
    Token key = in.next();
    return key.type() == TokenType.NUMBER ? String.valueOf(key.number()) : key.content().text();
  }

  private static Leaf leaf(String path, Bytes extension) {
    String what = "array '" + path + "'";
    MessagePack fields = new MessagePack(extension);
    fields.next(TokenType.ARRAY, what);
    long rank = Math.min(fields.next(TokenType.ARRAY, what).number(), TensorHeader.MAX_RANK);
    long[] shape =
        LongStream.range(0, rank)
            .map(axis -> fields.next(TokenType.NUMBER, what).number())
            .toArray();
    return new Leaf(
        shape,
        fields.next(TokenType.TEXT, what).content().head(32),
        fields.next(TokenType.BINARY, what).content());
  }

  /**
   * An array of over 1 GB is a mark, then its sizes and its flat pieces, each in a map by position.
   */
  private Leaf chunked(String path) {
    String what = "array '" + path + "'";
    in.next();
    long[] shape = members(TokenType.NUMBER, what).stream().mapToLong(Token::number).toArray();
    List<Leaf> pieces =
        members(TokenType.EXTENSION, what).stream()
            .map(piece -> leaf(path, piece.content()))
            .toList();
    return new Leaf(
        shape,
        pieces.isEmpty() ? "none" : pieces.get(0).dtype,
        scratch.join(pieces.stream().map(Leaf::data).toList()));
  }

  private List<Token> members(TokenType type, String what) {
    in.next(TokenType.TEXT, what);
    long count = in.next(TokenType.MAP, what).number();
    TensorHeader.requireFew(content.place(), count);
    List<Token> members = new ArrayList<>();
    while (members.size() < count) {
      in.next(TokenType.TEXT, what);
      members.add(in.next(type, what));
    }
    return members;
  }
}

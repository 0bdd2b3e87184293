package io.kindred.storage.checkpoint;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.NumpyDtype;
import io.kindred.storage.checkpoint.binary.ScalarType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;

/**
 * Reads YAML as plain data. It walks the parser's node tree and constructs nothing that a tag
 * names: a NumPy scalar becomes its number, a tuple a list, and other Python objects are left out.
 */
final class YamlSettings {
  private static final String PYTHON_TAG = Tag.PREFIX + "python/";
  private static final int MAX_DEPTH = 32;
  private static final int MAX_NODES = 500_000;

  private final Bytes content;
  private int nodes;

  private YamlSettings(Bytes content) {
    this.content = content;
  }

  static Map<?, ?> read(Bytes content) {
    LoaderOptions options = new LoaderOptions();
    options.setTagInspector(tag -> true);
    options.setMaxAliasesForCollections(MAX_NODES);
    options.setCodePointLimit(1 << 20);
    try {
      Node root =
          new Yaml(new SafeConstructor(options)).compose(new UnicodeReader(content.cursor()));
      if (root != null && new YamlSettings(content).value(root, 0) instanceof Map<?, ?> settings) {
        return settings;
      }
      throw content.error("damaged: the configuration is not a YAML mapping");
    } catch (YAMLException | IllegalArgumentException e) {
      if (e.getCause() instanceof CharacterCodingException) {
        throw new InputException(content.place(), "its text is neither UTF-8 nor UTF-16", e);
      }
      String detail = String.valueOf(e.getMessage()).replaceAll("\\s+", " ").strip();
      throw new InputException(content.place(), "damaged: not valid YAML (" + detail + ")", e);
    }
  }

  private @Nullable Object value(Node node, int depth) {
    // Aliases can make the tree endless, or exponentially larger than its text.
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      throw content.error("the configuration is too large or too deeply nested");
    }
    String tag = node.getTag().getValue();
    if (tag.startsWith(PYTHON_TAG) && !tag.endsWith("/tuple")) {
      return tag.endsWith("multiarray.scalar") ? numpyScalar(node) : null;
    }
    if (node instanceof SequenceNode sequence) {
      List<@Nullable Object> items = new ArrayList<>();
      sequence.getValue().forEach(item -> items.add(value(item, depth + 1)));
      return items;
    }
    if (node instanceof MappingNode mapping) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      for (NodeTuple entry : mapping.getValue()) {
        entries.put(text(entry.getKeyNode()), value(entry.getValueNode(), depth + 1));
      }
      return entries;
    }
    return scalar(node.getTag(), text(node));
  }

  private static @Nullable Object scalar(Tag tag, String text) {
    try {
      if (tag.equals(Tag.INT)) {
        return Long.decode(text);
      }
      if (tag.equals(Tag.FLOAT)) {
        return Double.valueOf(text);
      }
    } catch (NumberFormatException e) {
      return text;
    }
    if (tag.equals(Tag.BOOL)) {
      return Set.of("true", "yes", "on").contains(text.toLowerCase(Locale.ROOT));
    }
    return tag.equals(Tag.NULL) ? null : text;
  }

  /** Such a scalar is a pair: a dtype whose first argument is its code, and bytes in base 64. */
  private static @Nullable Object numpyScalar(Node node) {
    if (node instanceof SequenceNode pair
        && pair.getValue().size() == 2
        && pair.getValue().get(0) instanceof MappingNode dtype
        && !dtype.getValue().isEmpty()
        && dtype.getValue().get(0).getValueNode() instanceof SequenceNode arguments
        && !arguments.getValue().isEmpty()) {
      byte[] bytes = Base64.getMimeDecoder().decode(text(pair.getValue().get(1)));
      ScalarType type = NumpyDtype.parse(text(arguments.getValue().get(0))).type();
      if (type != null && type.width() == bytes.length) {
        double number = type.get(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), 0);
        return type.kind() == StoredTensor.Kind.INTEGER ? (Object) (long) number : (Object) number;
      }
    }
    return null;
  }

  private static String text(Node node) {
    return node instanceof ScalarNode scalar ? scalar.getValue() : "";
  }
}

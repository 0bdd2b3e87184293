package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import io.kindred.storage.text.Xml;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The attributes that a GraphML or GEXF file declares for one kind of element. */
final class AttributeKeys {
  private static final Set<String> NUMERIC =
      Set.of("int", "integer", "long", "short", "byte", "float", "double");

  private final Map<String, String> names = new HashMap<>();
  private final Map<String, String> types = new HashMap<>();
  private final Map<String, String> defaults = new LinkedHashMap<>();

  /** One declared attribute. */
  record Key(String id, String name, String type, @Nullable String defaultValue) {
    /** Reads the current element, given the XML attributes that hold the name and the type. */
    static Key read(Xml xml, String nameAttribute, String typeAttribute) {
      String id = xml.attribute("id", "");
      // yEd's drawings have no name, and hold the labels.
      String name = xml.attribute(nameAttribute, xml.attribute("yfiles.type") == null ? id : "");
      String type = xml.attribute(typeAttribute, "string").toLowerCase(Locale.ROOT);
      String defaultValue = null;
      for (int depth = xml.depth(); xml.nextChild(depth); ) {
        defaultValue = xml.name().equals("default") ? xml.content() : defaultValue;
      }
      return new Key(id, name, type, defaultValue);
    }
  }

  void declare(Key key) {
    names.put(key.id, key.name);
    types.put(key.name, key.type);
    if (key.defaultValue != null) {
      put(defaults, key.id, key.defaultValue);
    }
  }

  /** A new element's attributes. */
  Map<String, String> defaults() {
    return new LinkedHashMap<>(defaults);
  }

  /** Stores a value under its key's name, with numbers in one spelling. */
  void put(Map<String, String> attributes, String id, String written) {
    String name = names.getOrDefault(id, id);
    String value = Words.clean(written);
    if (!name.isEmpty()) {
      boolean numeric = NUMERIC.contains(types.getOrDefault(name, ""));
      attributes.put(name, numeric ? Values.canonicalNumber(value) : value);
    }
  }

  /** The value in its declared type. */
  Object typed(String name, String value) {
    String type = types.getOrDefault(name, "string");
    return NUMERIC.contains(type) || type.equals("boolean") ? Values.typed(value) : value;
  }
}

package io.kindred.storage.text;

import io.kindred.storage.InputException;
import java.util.List;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the elements of an XML document. It fetches nothing, expands no entity beyond the
 * predefined ones, ignores name spaces, and fails only with {@link InputException}.
 */
public final class Xml {
  private static final Pattern ROOT = Pattern.compile("<(?![?!])(?:[\\w.-]++:)?+([\\w.-]++)");

  private final Text text;
  private final XMLStreamReader reader;
  private final long linesBefore;
  private int depth;

  /** Starts before the root element. */
  public Xml(Text text) {
    this.text = text;
    long blankLines = 0;
    while (Words.isSpace(text.peek())) {
      blankLines += text.read() == '\n' ? 1 : 0;
    }
    this.linesBefore = blankLines;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // Newer JDKs count every &amp; against these, and allow fewer levels than we do.
    for (String limit :
        List.of("maxGeneralEntitySizeLimit", "totalEntitySizeLimit", "maxElementDepth")) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
    try {
      this.reader = factory.createXMLStreamReader(text);
    } catch (XMLStreamException e) {
      throw failure(e);
    }
  }

  /** Whether the sample is XML with this root element. Loads no parser. */
  public static boolean hasRoot(Sample sample, String name) {
    if (!sample.firstLine().startsWith("<")) {
      return false;
    }
    Matcher root = ROOT.matcher(sample.text().replaceAll("(?s)<!--.*?(?:-->|$)", ""));
    return root.find() && root.group(1).equalsIgnoreCase(name);
  }

  /** Moves to the root element, which must have this name. */
  public void enterRoot(String expected) {
    if (!nextInside(0) || !name().equalsIgnoreCase(expected)) {
      throw new InputException(place(), "expected a <" + expected + "> document");
    }
  }

  /** Reads to the end, so that a second document or damage after the root is not overlooked. */
  public void finish() {
    while (nextInside(0)) {
      text.startRecord();
    }
  }

  /** The level of the current element; the root's is 1. */
  public int depth() {
    return depth;
  }

  /** Moves to the next child of the element at that level, or to that element's end. */
  public boolean nextChild(int parentDepth) {
    while (nextInside(parentDepth)) {
      if (depth == parentDepth + 1) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next descendant of the element at that level, or to that element's end. */
  public boolean nextInside(int ancestorDepth) {
    return nextInside(ancestorDepth, null);
  }

  /** As {@link #nextInside(int)}, appending the characters passed on the way. */
  public boolean nextInside(int ancestorDepth, @Nullable StringBuilder passed) {
    while (depth >= ancestorDepth) {
      int event = advance();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      } else if (event == XMLStreamConstants.END_DOCUMENT) {
        return false;
      } else if (passed != null && reader.isCharacters()) {
        passed.append(reader.getText());
      }
    }
    return false;
  }

  /** All characters inside the current element, which this reads to its end. */
  public String content() {
    StringBuilder content = new StringBuilder();
    int own = depth;
    boolean more = true;
    while (more) {
      more = nextInside(own, content);
    }
    return content.toString();
  }

  private int advance() {
    int event;
    try {
      event = reader.next();
    } catch (XMLStreamException | MissingResourceException e) {
      // The JDK lacks the text of one of its own messages about DTDs.
      throw failure(e);
    }
    if (event == XMLStreamConstants.START_ELEMENT) {
      Limits.checkNesting(++depth, text);
    } else if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    } else if (event == XMLStreamConstants.ENTITY_REFERENCE
        || (event == XMLStreamConstants.DTD && reader.getText().contains("<!ENTITY"))) {
      throw new InputException(place(), "XML entities are not expanded; write their text in place");
    }
    return event;
  }

  /** The current element's name without its prefix. */
  public String name() {
    return withoutPrefix(reader.getLocalName());
  }

  /** An attribute of the current element, in any letter case and cleaned, or null. */
  public @Nullable String attribute(String name) {
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      if (withoutPrefix(reader.getAttributeLocalName(i)).equalsIgnoreCase(name)) {
        return Words.clean(reader.getAttributeValue(i));
      }
    }
    return null;
  }

  public String attribute(String name, String otherwise) {
    return Objects.requireNonNullElse(attribute(name), otherwise);
  }

  private static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  /** The file and line of the current element. */
  public String place() {
    return text.place(linesBefore + Math.max(1, reader.getLocation().getLineNumber()));
  }

  private InputException failure(Exception e) {
    String place = text.place();
    String reason = "a character is not allowed here";
    if (e instanceof XMLStreamException syntax) {
      reason = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
      if (syntax.getLocation() != null && syntax.getLocation().getLineNumber() > 0) {
        place = text.place(linesBefore + syntax.getLocation().getLineNumber());
      }
    }
    return new InputException(
        place,
        reason.contains("start and end within the same entity")
            ? "the XML ends early"
            : "invalid XML: " + reason.replaceFirst("\\.\\s*$", ""),
        e);
  }
}

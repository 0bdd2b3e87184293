package io.kindred.index.dump;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.index.Kind;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.Listing;
import io.kindred.index.search.Shown;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Writes one state of a collection as a dump, holding a page of items at a time. */
public final class DumpWriter {
  private static final int GRAPHS_PER_PAGE = 2000;
  private static final int MODELS_PER_PAGE = 16;

  private final CollectionView view;
  private final Manifest manifest;
  private final OutputStream out;

  /** A failure of the stream comes as an {@link UncheckedIOException}, unlike one of the view. */
  public DumpWriter(CollectionView view, OutputStream out) {
    this.view = view;
    this.manifest = view.manifest();
    this.out = out;
  }

  /** Returns the number of items. An empty collection gives one line, with no item. */
  public long write() throws IOException {
    int size = manifest.kind() == Kind.GRAPHS ? GRAPHS_PER_PAGE : MODELS_PER_PAGE;
    long total = view.list(new Listing(null, null, 1, Shown.USUAL, /* whole= */ false)).total();
    // Each line waits for the next item, since the last has more to say.
    ObjectNode line = DumpLine.JSON.createObjectNode();
    line.putObject(DumpLine.OWN)
        .put("dump", Dump.VERSION)
        .put("kind", manifest.kind().toString())
        .put("items", total);
    new Listing(null, null, size, Shown.USUAL, /* whole= */ manifest.kind() == Kind.MODELS)
        .forEach(
            view,
            item -> {
              if (line.has("id")) {
                print(line);
                line.removeAll();
              }
              fill(line, DumpLine.of(item, manifest));
            });
    describeCollection(line.withObjectProperty(DumpLine.OWN));
    print(line);
    return total;
  }

  private static void fill(ObjectNode line, ObjectNode item) {
    JsonNode own = item.remove(DumpLine.OWN);
    line.setAll(item);
    if (own instanceof ObjectNode fields) {
      line.withObjectProperty(DumpLine.OWN).setAll(fields);
    }
  }

  private void describeCollection(ObjectNode own) {
    own.set("manifest", DumpLine.JSON.valueToTree(manifest.toCommitData()));
    ObjectNode encoders = own.putObject("encoders");
    for (EncoderEntry entry : manifest.encoders()) {
      encoders.put(entry.name(), DumpLine.base64(view.load(entry).toBytes()));
    }
  }

  private void print(JsonNode line) {
    try {
      out.write(DumpLine.JSON.writeValueAsBytes(line));
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

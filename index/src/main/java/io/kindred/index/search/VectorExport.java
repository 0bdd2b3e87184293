package io.kindred.index.search;

import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.Mode;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes an encoder's stored vectors as a NumPy {@code .npz} file with two arrays: {@code ids}, and
 * {@code vectors} with a row for each. A row is the item's sorted coordinates, rank by rank, and
 * then zeros; so the L1 distance of two rows is the encoder's.
 */
public final class VectorExport {
  private static final int GRAPHS_PER_PAGE = 5000;
  private static final int MODELS_PER_PAGE = 16;
  private static final int HEADER_ALIGNMENT = 64;
  private static final String MAGIC = "\u0093NUMPY\u0001\u0000";

  private final CollectionView view;
  private final EncoderEntry encoder;
  private long rows;
  private int longestId = 1;
  private int columns;

  /** Takes the named encoder, or else the one by which {@code similar} ranks. */
  public VectorExport(CollectionView view, @Nullable String name) {
    this.view = view;
    Manifest manifest = view.manifest();
    if (name == null
        && manifest.encoders().stream()
            .noneMatch(entry -> entry.input() == manifest.kind() && !entry.isFamily())) {
      throw new InvalidRequestException(
          "vectors need an encoder, and these models have none; make one with kindred train, and add"
              + " it with kindred index DIR --encoder FILE, or name one that kindred info lists");
    }
    encoder =
        name == null
            ? EncoderChoice.any(manifest, Mode.SIMILAR, null)
            : EncoderChoice.choices(manifest, name).get(0);
  }

  /**
   * Returns the number of rows: the items that the encoder took. A failure of the stream comes as
   * an {@link UncheckedIOException}, unlike one of the view.
   */
  public long write(OutputStream out) throws IOException {
    forEach(
        (id, coordinates) -> {
          rows++;
          longestId = Math.max(longestId, id.codePointCount(0, id.length()));
          columns = Math.max(columns, coordinates.levels().length);
        });
    float levelSize = (float) view.load(encoder).levelSize();
    Npz file = new Npz(out);
    file.start("ids", "<U" + longestId, rows + ",");
    forEach(
        (id, coordinates) -> {
          ByteBuffer row = ByteBuffer.allocate(Integer.BYTES * longestId);
          row.order(ByteOrder.LITTLE_ENDIAN);
          id.codePoints().forEach(row::putInt);
          file.write(row.array());
        });
    file.start("vectors", "<f4", rows + ", " + columns);
    forEach(
        (id, coordinates) -> {
          ByteBuffer row = ByteBuffer.allocate(Float.BYTES * columns);
          row.order(ByteOrder.LITTLE_ENDIAN);
          for (byte level : coordinates.levels()) {
            row.putFloat(level * levelSize);
          }
          file.write(row.array());
        });
    file.finish();
    return rows;
  }

  private void forEach(BiConsumer<String, SortedCoordinates> items) throws IOException {
    int size = view.manifest().kind() == Kind.GRAPHS ? GRAPHS_PER_PAGE : MODELS_PER_PAGE;
    new Listing(null, null, size, Shown.USUAL, /* whole= */ true)
        .forEach(
            view,
            item ->
                Optional.ofNullable(item.coordinates().get(encoder.name()))
                    .ifPresent(coordinates -> items.accept(item.id(), coordinates)));
  }

  /** A zip file of arrays in version 1 of NumPy's format. It leaves the stream open. */
  private static final class Npz {
    private final ZipOutputStream zip;

    Npz(OutputStream out) {
      zip = new ZipOutputStream(out);
      zip.setLevel(Deflater.BEST_SPEED);
    }

    void start(String name, String type, String shape) {
      String fields =
          "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }".formatted(type, shape);
      int unpadded = MAGIC.length() + Short.BYTES + fields.length() + 1;
      String header = fields + " ".repeat(Math.floorMod(-unpadded, HEADER_ALIGNMENT)) + "\n";
      String length = "" + (char) (header.length() & 0xFF) + (char) (header.length() >> 8);
      unchecked(() -> zip.putNextEntry(new ZipEntry(name + ".npy")));
      write((MAGIC + length + header).getBytes(StandardCharsets.ISO_8859_1));
    }

    void write(byte[] bytes) {
      unchecked(() -> zip.write(bytes));
    }

    void finish() {
      unchecked(zip::finish);
    }

    private interface Step {
      void run() throws IOException;
    }

    private static void unchecked(Step step) {
      try {
        step.run();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}

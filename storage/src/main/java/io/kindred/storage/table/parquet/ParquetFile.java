package io.kindred.storage.table.parquet;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Scratch;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Predicate;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** An open Parquet file, whose rows can be gone through any number of times. Not thread-safe. */
public final class ParquetFile {
  private static final String MAGIC = "PAR1";
  private static final int TAIL_BYTES = Integer.BYTES + MAGIC.length();

  private final Source source;
  private final Bytes content;
  private final FileMetaData metadata;
  private final ParquetField root;
  private final MessageType schema;

  private ParquetFile(Source source, Bytes content) throws IOException {
    this.source = source;
    this.content = content;
    long tail = content.length() - TAIL_BYTES;
    if (tail < 0 || !content.from(tail + Integer.BYTES).head(MAGIC.length()).equals(MAGIC)) {
      throw new InputException(source.name(), "this Parquet file is truncated: it lacks its end");
    }
    long length = content.u32(tail);
    metadata =
        Util.readFileMetaData(
            ParquetPages.stream(content.slice(tail - length, length, "the footer")));
    root = ParquetField.read(metadata.schema.iterator(), 0);
    schema = new MessageType("table", root.children().stream().map(ParquetField::type).toList());
  }

  public static boolean isMarked(Sample sample) {
    return sample.hasMagic(MAGIC) && sample.text().isEmpty();
  }

  /** Reads the footer. */
  public static ParquetFile open(Source source) {
    try {
      return new ParquetFile(source, bytesOf(source));
    } catch (IOException | RuntimeException e) {
      throw damaged(source.name(), e);
    }
  }

  /** The footer comes first, so an upload, a pipe or a file in gzip needs a copy. */
  private static Bytes bytesOf(Source source) throws IOException {
    Bytes file = source.path().map(Bytes::of).orElse(null);
    if (file != null && file.head(MAGIC.length()).equals(MAGIC)) {
      return file;
    }
    try (InputStream measured = source.open();
        InputStream in = source.open()) {
      long length = measured.transferTo(OutputStream.nullOutputStream());
      return new Scratch(source.name()).store(length, in::transferTo);
    }
  }

  /** The library has no one exception for bad bytes. */
  private static InputException damaged(String place, Exception e) {
    return e instanceof InputException named
        ? named
        : new InputException(place, "this Parquet file is damaged: " + e.getMessage(), e);
  }

  /** The names of the top-level columns. */
  public List<String> names() {
    return root.children().stream().map(field -> field.element().name).toList();
  }

  /**
   * Shows each row to the visitor, until that returns false. A value is as {@link Metadata#of}
   * takes it, or null.
   */
  public void visit(Notes notes, Predicate<List<@Nullable Object>> visitor) {
    MessageColumnIO columns = new ColumnIOFactory(metadata.created_by).getColumnIO(schema);
    long number = 0;
    for (RowGroup group : metadata.row_groups) {
      RecordReader<Group> records = null;
      for (long left = group.num_rows; left > 0; left--) {
        List<@Nullable Object> row;
        number++;
        try {
          if (records == null) {
            records =
                columns.getRecordReader(
                    new ParquetPages(content, group, schema), new GroupRecordConverter(schema));
          }
          row = root.valuesOf(records.read(), notes);
        } catch (RuntimeException e) {
          throw damaged(source.name() + ":" + number, e);
        }
        if (!visitor.test(row)) {
          return;
        }
      }
    }
  }
}

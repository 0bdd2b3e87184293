package io.kindred.storage.table.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.text.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** The pages of one row group, each unpacked when it is due. */
record ParquetPages(Bytes file, RowGroup group, MessageType schema) implements PageReadStore {
  private static final long LARGEST_PAGE = Runtime.getRuntime().maxMemory() / 8;

  static InputStream stream(Bytes range) {
    return new ByteArrayInputStream(range.toArray());
  }

  @Override
  public long getRowCount() {
    return group.num_rows;
  }

  @Override
  public PageReader getPageReader(ColumnDescriptor column) {
    ColumnMetaData chunk = group.columns.get(schema.getColumns().indexOf(column)).meta_data;
    if (chunk == null) {
      throw file.error("a column is encrypted");
    }
    return new Chunk(chunk, Statistics.noopStats(column.getPrimitiveType()));
  }

  private final class Chunk implements PageReader {
    /** A header may hold a page's smallest and largest value. */
    private static final int LONGEST_HEADER = 1 << 16;

    private final ColumnMetaData chunk;
    private final Statistics<?> unknown;
    private long position;
    private long valuesLeft;

    Chunk(ColumnMetaData chunk, Statistics<?> unknown) {
      this.chunk = chunk;
      this.unknown = unknown;
      long dictionary = chunk.dictionary_page_offset;
      position =
          dictionary > 0 ? Math.min(dictionary, chunk.data_page_offset) : chunk.data_page_offset;
      valuesLeft = chunk.num_values;
    }

    @Override
    public long getTotalValueCount() {
      return chunk.num_values;
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
      long start = position;
      PageHeader header = nextHeader();
      if (header.type != PageType.DICTIONARY_PAGE) {
        position = start;
        return null;
      }
      int values = header.dictionary_page_header.num_values;
      if (values > header.uncompressed_page_size) {
        throw file.error("damaged: a dictionary claims more values than it has bytes");
      }
      return new DictionaryPage(
          unpack(take(header.compressed_page_size), header.uncompressed_page_size),
          values,
          encoding(header.dictionary_page_header.encoding));
    }

    @Override
    public @Nullable DataPage readPage() {
      while (valuesLeft > 0) {
        PageHeader header = nextHeader();
        if (header.type == PageType.DATA_PAGE || header.type == PageType.DATA_PAGE_V2) {
          DataPage page = header.type == PageType.DATA_PAGE ? first(header) : second(header);
          valuesLeft -= page.getValueCount();
          return page;
        }
        take(header.compressed_page_size);
      }
      return null;
    }

    private DataPage first(PageHeader header) {
      DataPageHeader data = header.data_page_header;
      return new DataPageV1(
          unpack(take(header.compressed_page_size), header.uncompressed_page_size),
          data.num_values,
          header.uncompressed_page_size,
          unknown,
          encoding(data.repetition_level_encoding),
          encoding(data.definition_level_encoding),
          encoding(data.encoding));
    }

    /** Its levels lie before the values, and are never compressed. */
    private DataPage second(PageHeader header) {
      DataPageHeaderV2 data = header.data_page_header_v2;
      byte[] repetitions = take(data.repetition_levels_byte_length);
      byte[] definitions = take(data.definition_levels_byte_length);
      int levels = repetitions.length + definitions.length;
      byte[] values = take(header.compressed_page_size - levels);
      return DataPageV2.uncompressed(
          data.num_rows,
          data.num_nulls,
          data.num_values,
          BytesInput.from(repetitions),
          BytesInput.from(definitions),
          encoding(data.encoding),
          data.is_compressed && values.length > 0
              ? unpack(values, header.uncompressed_page_size - levels)
              : BytesInput.from(values),
          unknown);
    }

    private PageHeader nextHeader() {
      int window = (int) Math.min(LONGEST_HEADER, file.from(position).length());
      try (InputStream in = stream(file.slice(position, window, "a page"))) {
        PageHeader header = Util.readPageHeader(in);
        position += window - in.available();
        if (Math.max(header.uncompressed_page_size, header.compressed_page_size) > LARGEST_PAGE) {
          throw file.error("a page has over " + LARGEST_PAGE + " bytes" + Limits.MORE_MEMORY);
        }
        return header;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private byte[] take(int length) {
      byte[] bytes = file.slice(position, length, "a page").toArray();
      position += length;
      return bytes;
    }

    private BytesInput unpack(byte[] packed, int length) {
      return BytesInput.from(
          switch (chunk.codec) {
            case UNCOMPRESSED -> packed;
            case SNAPPY -> unpack(new SnappyDecompressor(), packed, length);
            case ZSTD -> unpack(new ZstdDecompressor(), packed, length);
            case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, length);
            case GZIP -> inflate(packed, length);
            default ->
                throw file.error(
                    "its compression %s is not read; write it with snappy, zstd or gzip"
                        .formatted(chunk.codec));
          });
    }

    private static byte[] unpack(Decompressor codec, byte[] packed, int length) {
      byte[] plain = new byte[length];
      return Arrays.copyOf(plain, codec.decompress(packed, 0, packed.length, plain, 0, length));
    }

    private static byte[] inflate(byte[] packed, int length) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
        return in.readNBytes(length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
      return Encoding.valueOf(stored.name());
    }
  }
}

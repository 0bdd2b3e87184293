package io.kindred.storage.checkpoint.gguf;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockTensor;
import io.kindred.storage.checkpoint.binary.BlockType;
import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * GGUF, versions 2 and 3: a signature, the version, two counts, the settings, each tensor's name,
 * shape, type and offset, then the aligned values. The first part of a split model opens them all.
 */
public final class GgufFormat implements CheckpointFormat {
  private static final int DEFAULT_ALIGNMENT = 32;
  private static final Pattern FIRST_PART = Pattern.compile("(.*)-00001-of-(\\d{5})\\.gguf");

  private static final Map<Long, ScalarType> PLAIN_TYPES =
      Map.of(
          0L, ScalarType.F32,
          1L, ScalarType.F16,
          24L, ScalarType.I8,
          25L, ScalarType.I16,
          26L, ScalarType.I32,
          27L, ScalarType.I64,
          28L, ScalarType.F64,
          30L, ScalarType.BF16);

  private record Entry(TensorHeader header, long type, long offset) {}

  @Override
  public boolean recognises(Bytes content) {
    // The version that follows has zero bytes, which a text that starts with "GGUF" has not.
    String head = content.head(8);
    return head.startsWith("GGUF") && head.indexOf(0) >= 0;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    Map<String, Object> settings = readPart(content, tensors, unread);
    List<String> laterParts = laterParts(file);
    requireAllParts(content, settings, 1 + laterParts.size());
    for (String name : laterParts) {
      Bytes part = LfsPointer.refuse(Bytes.of(Siblings.existing(file, name)));
      if (!recognises(part)) {
        throw part.error("truncated, or not a GGUF file");
      }
      readPart(part, tensors, unread);
    }
    return new Checkpoint(
        content.place(), "gguf", tensors, Metadata.of(settings), () -> {}, Optional::empty, unread);
  }

  private static void requireAllParts(Bytes content, Map<String, Object> settings, int found) {
    if (settings.get("split.count") instanceof Long count && count > found) {
      long number = settings.get("split.no") instanceof Long index ? index + 1 : 1;
      throw content.error(
          String.format(
              Locale.ROOT,
              "it is part %d of %d of a split model, and parts are missing: keep them in one folder, and open NAME-00001-of-%05d.gguf",
              number,
              count,
              count));
    }
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    return Siblings.present(file, laterParts(file));
  }

  private static List<String> laterParts(Path file) {
    Matcher name = FIRST_PART.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return List.of();
    }
    return IntStream.rangeClosed(2, Integer.parseInt(name.group(2)))
        .mapToObj(
            n -> String.format(Locale.ROOT, "%s-%05d-of-%s.gguf", name.group(1), n, name.group(2)))
        .toList();
  }

  /** Adds one file's tensors, and returns its settings. */
  private static Map<String, Object> readPart(
      Bytes content, List<StoredTensor> tensors, List<Checkpoint.Unread> unread) {
    ByteReader in = content.from(4).cursor();
    long version = in.u32();
    if (version != 2 && version != 3) {
      throw content.error(
          (version & 0xffff) == 0
              ? "big-endian GGUF is not supported"
              : "GGUF version " + version + " is not supported, only 2 and 3");
    }
    long tensorCount = GgufSettings.count(in, "tensors");
    TensorHeader.requireFew(content.place(), tensors.size() + tensorCount);
    Map<String, Object> settings = GgufSettings.read(in);
    List<Entry> entries = new ArrayList<>();
    for (long i = 0; i < tensorCount; i++) {
      entries.add(readEntry(in, content.place()));
    }
    long alignment = settings.get("general.alignment") instanceof Long n ? n : DEFAULT_ALIGNMENT;
    if (alignment <= 0) {
      throw content.error("damaged: its alignment is " + alignment);
    }
    long headerBytes = 4 + in.position();
    long start = headerBytes + Math.floorMod(-headerBytes, alignment);
    List<StoredTensor> own = new ArrayList<>();
    for (Entry entry : entries) {
      if (PLAIN_TYPES.containsKey(entry.type()) || GgmlBlocks.BY_CODE.containsKey(entry.type())) {
        own.add(tensor(entry, content.from(start)));
      } else {
        unread.add(
            new Checkpoint.Unread(
                entry.header().name(),
                "the unsupported ggml type " + entry.type(),
                entry.header().size()));
      }
    }
    TensorHeader.requireBacked(content.place(), own, content.length());
    tensors.addAll(own);
    return settings;
  }

  private static Entry readEntry(ByteReader in, String place) {
    String name = in.take(in.i64(), "a tensor's name").text();
    long rank = in.u32();
    if (rank > TensorHeader.MAX_RANK) {
      throw in.error("damaged: a tensor claims " + rank + " axes");
    }
    // ggml lists the fastest axis first.
    long[] shape = new long[(int) rank];
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      shape[axis] = in.i64();
    }
    return new Entry(TensorHeader.of(place, name, shape), in.u32(), in.i64());
  }

  private static StoredTensor tensor(Entry entry, Bytes data) {
    TensorHeader header = entry.header();
    Bytes values = data.from(entry.offset());
    ScalarType plain = PLAIN_TYPES.get(entry.type());
    if (plain != null) {
      return DenseTensor.rowMajor(header, plain, values);
    }
    BlockType blocks = requireNonNull(GgmlBlocks.BY_CODE.get(entry.type()));
    if (header.size() % blocks.values() != 0) {
      throw data.error(
          "damaged: " + header.what() + " does not fill its " + blocks.dtype() + " blocks");
    }
    return new BlockTensor(header, blocks, values);
  }
}

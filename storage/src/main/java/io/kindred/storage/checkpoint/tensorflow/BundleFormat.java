package io.kindred.storage.checkpoint.tensorflow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.onnx.ProtoMessage;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A TensorFlow checkpoint, opened by its {@code NAME.index}. That maps the empty key to a header,
 * and each tensor's name to its place in one of the files {@code NAME.data-00000-of-00001}.
 */
public final class BundleFormat implements CheckpointFormat {
  private static final int HEADER_SHARDS = 1;
  private static final int HEADER_ENDIANNESS = 2;
  private static final int ENTRY_SHARD = 3;
  private static final int ENTRY_OFFSET = 4;
  private static final int ENTRY_SIZE = 5;
  private static final int ENTRY_SLICES = 7;
  private static final int MAX_SHARDS = 99_999;

  /**
   * The empty key, the header's length, and the header up to its version, perhaps as Snappy's first
   * literal.
   */
  private static final Pattern START =
      Pattern.compile("(?s)(.{2,6})?\\x00\\x00[\\x04-\\x10]\\x08.{1,3}\\x1a\\x02\\x08\\x01");

  private static final Pattern TRAINING_STATE =
      Pattern.compile(
          "\\.OPTIMIZER_SLOT|(^|/)(\\w*optimizer\\w*|keras_api|metrics)/"
              + "|/(Adam|Momentum|RMSProp|Adagrad|Adadelta|adam_[mv])(_\\d)?$"
              + "|(^|/)(beta\\d_power(_\\d+)?|global_step|save_counter)$");
  private static final String VALUE_SUFFIX = "/.ATTRIBUTES/VARIABLE_VALUE";
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  @Override
  public boolean recognises(Bytes content) {
    return START.matcher(content.head(24)).lookingAt();
  }

  @Override
  public boolean isLastResort() {
    return true;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    Map<String, ProtoMessage> entries = entries(content);
    ProtoMessage bundle = entries.remove("");
    List<String> shardNames = shardNames(file, bundle, content);
    ByteOrder order =
        requireNonNull(bundle).integer(HEADER_ENDIANNESS) == 0
            ? ByteOrder.LITTLE_ENDIAN
            : ByteOrder.BIG_ENDIAN;
    List<Bytes> shards =
        shardNames.stream()
            .map(name -> LfsPointer.refuse(Bytes.of(Siblings.existing(file, name))).order(order))
            .toList();
    TensorCollector model = new TensorCollector();
    for (String name : inNumberOrder(entries.keySet())) {
      ProtoMessage entry = requireNonNull(entries.get(name));
      TensorHeader header = model.header(name, entry);
      if (!entry.contents(ENTRY_SLICES).isEmpty()) {
        model.leaveOut(header, "it is a partitioned variable");
      } else {
        model
            .type(header, entry)
            .ifPresent(
                type -> model.add(DenseTensor.rowMajor(header, type, data(header, entry, shards))));
      }
    }
    return model.toCheckpoint(content.place(), shards.stream().mapToLong(Bytes::length).sum());
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    List<String> names = new ArrayList<>(shardNames(file, entries(content).get(""), content));
    names.add(stem(file) + ".meta");
    return Siblings.present(file, names);
  }

  private static Bytes data(TensorHeader header, ProtoMessage entry, List<Bytes> shards) {
    long shard = entry.integer(ENTRY_SHARD);
    if (shard < 0 || shard >= shards.size()) {
      throw entry.bytes().error("damaged: " + header.what() + " is in no shard of the checkpoint");
    }
    return shards
        .get((int) shard)
        .slice(entry.integer(ENTRY_OFFSET), entry.integer(ENTRY_SIZE), header.what());
  }

  private static Map<String, ProtoMessage> entries(Bytes content) {
    Map<String, ProtoMessage> entries = new HashMap<>();
    SortedTable.forEach(
        content,
        (key, value) -> {
          String name = new String(key.getBytes(ISO_8859_1), UTF_8).replace(VALUE_SUFFIX, "");
          // The slices of a partitioned variable have binary keys.
          if (!key.startsWith("\0") && !TRAINING_STATE.matcher(name).find()) {
            entries.put(name, new ProtoMessage(value));
            TensorHeader.requireFew(content.place(), entries.size());
          }
        });
    return entries;
  }

  private static List<String> shardNames(Path file, @Nullable ProtoMessage bundle, Bytes content) {
    long count = bundle == null ? 0 : bundle.integer(HEADER_SHARDS);
    if (count < 1 || count > MAX_SHARDS) {
      throw content.error("damaged: its header claims " + count + " shards");
    }
    return LongStream.range(0, count)
        .mapToObj(
            shard -> String.format(Locale.ROOT, "%s.data-%05d-of-%05d", stem(file), shard, count))
        .toList();
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.index$", "");
  }

  /** The index is sorted as text, which puts layer 10 before layer 2. */
  private static List<String> inNumberOrder(Set<String> names) {
    Map<String, String> sorted = new TreeMap<>();
    for (String name : names) {
      sorted.put(
          NUMBER
                  .matcher(name)
                  .replaceAll(n -> "0".repeat(Math.max(0, 4 - n.group().length())) + n.group())
              + "\0"
              + name,
          name);
    }
    return List.copyOf(sorted.values());
  }
}

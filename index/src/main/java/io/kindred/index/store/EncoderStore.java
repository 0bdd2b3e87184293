package io.kindred.index.store;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Encoders;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Sha256;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.lucene.util.IOUtils;

/**
 * A collection's encoder files. Each is named by its digest and never changes, so it can be written
 * before the commit that lists it. Thread-safe.
 */
public final class EncoderStore {
  private static final String SUFFIX = ".kenc";

  private final Path collection;
  private final Path folder;
  private final Supplier<WriteLock> lock;
  private final Map<String, Encoder<?>> loaded = new ConcurrentHashMap<>();

  /** Outlasts unloading, since a server lists all its collections again and again. */
  private final Map<String, Metadata> provenances = new ConcurrentHashMap<>();

  /** Takes the lock under which it may change the folder. */
  EncoderStore(Path collection, Supplier<WriteLock> lock) {
    this.lock = lock;
    this.collection = collection;
    this.folder = collection.resolve(Store.ENCODERS);
  }

  /** The encoder, read at first use. */
  public Encoder<?> load(EncoderEntry entry) {
    try {
      return loaded.computeIfAbsent(entry.digest(), digest -> read(fileOf(entry)));
    } catch (InputException e) {
      throw CollectionException.damaged(collection, e);
    }
  }

  /** How the encoder was made, which is far quicker to learn than to load it. */
  Metadata provenance(EncoderEntry entry) {
    Encoder<?> encoder = loaded.get(entry.digest());
    if (encoder != null) {
      return encoder.provenance();
    }
    try {
      Source file = Source.of(fileOf(entry));
      return provenances.computeIfAbsent(
          entry.digest(), digest -> EncoderFile.read(bytesOf(file), file.name()).provenance());
    } catch (InputException e) {
      throw CollectionException.damaged(collection, e);
    }
  }

  /** The manifest's encoders by name, oldest first. */
  public Map<String, Encoder<?>> loadAll(Manifest manifest) {
    Map<String, Encoder<?>> encoders = new LinkedHashMap<>();
    manifest.encoders().forEach(entry -> encoders.put(entry.name(), load(entry)));
    return encoders;
  }

  /** An encoder keeps its weights, and as much again in tables that it derives from them. */
  long heapBytes(EncoderEntry entry) {
    return 2 * fileOf(entry).toFile().length();
  }

  void unload() {
    loaded.clear();
  }

  Path fileOf(EncoderEntry entry) {
    return folder.resolve(fileName(entry));
  }

  static String fileName(EncoderEntry entry) {
    return entry.digest() + SUFFIX;
  }

  /** Reads any encoder file. */
  public static Encoder<?> read(Path file) {
    return read(Source.of(file));
  }

  /** The same from any source. */
  public static Encoder<?> read(Source file) {
    if (file.path().filter(Files::notExists).isPresent()
        && Encoders.all().stream().anyMatch(type -> type.name().equals(file.name()))) {
      throw new InputException(
          file.name(),
          "this names an architecture, and an encoder's file is needed; make one with:"
              + " kindred train PATH --encoder %s --out FILE".formatted(file.name()));
    }
    return Encoders.read(bytesOf(file), file.name());
  }

  private static byte[] bytesOf(Source file) {
    try (InputStream in = file.open()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Writes the encoder durably, and describes it for a manifest. */
  public EncoderEntry save(String name, Encoder<?> encoder) throws IOException {
    byte[] bytes = encoder.toBytes();
    String digest = HexFormat.of().formatHex(Sha256.start().digest(bytes));
    lock.get().ensureValid();
    Files.createDirectories(folder);
    write(bytes, folder.resolve(digest + SUFFIX));
    loaded.put(digest, encoder);
    long steps = encoder.provenance().asMap().get("steps") instanceof Long count ? count : 0;
    return new EncoderEntry(name, digest, encoder.architecture(), encoder.task(), steps);
  }

  /** Takes over another collection's encoder file. */
  void copy(EncoderEntry entry, EncoderStore from) throws IOException {
    lock.get().ensureValid();
    Files.createDirectories(folder);
    write(Files.readAllBytes(from.fileOf(entry)), fileOf(entry));
  }

  /** Replaces a file in one step, so that a crash leaves the old one or the new. */
  public static void write(byte[] bytes, Path file) throws IOException {
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try {
      Files.write(partial, bytes);
      IOUtils.fsync(partial, false);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
    IOUtils.fsync(requireNonNull(file.toAbsolutePath().getParent()), true);
  }

  /** Deletes the files of replaced encoders and failed runs. Needs the write lock. */
  void keepOnly(List<EncoderEntry> entries) throws IOException {
    lock.get().ensureValid();
    List<String> digests = entries.stream().map(EncoderEntry::digest).toList();
    loaded.keySet().retainAll(digests);
    provenances.keySet().retainAll(digests);
    OwnFiles.deleteEncodersBut(
        entries.stream().map(EncoderStore::fileName).collect(Collectors.toSet()), collection);
  }
}

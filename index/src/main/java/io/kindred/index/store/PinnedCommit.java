package io.kindred.index.store;

import io.kindred.storage.InputException;
import io.kindred.storage.Sha256;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.IOUtils;

/**
 * The files of a collection's latest commit, held open. They stay readable when a writer, of any
 * process, moves on and deletes them.
 */
final class PinnedCommit implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path folder;

  /** By their path below the folder. The commit's own file is the first. */
  private final Map<Path, IndexInput> files = new LinkedHashMap<>();

  private final List<InputException> faults = new ArrayList<>();

  private PinnedCommit(Path folder) {
    this.folder = folder;
  }

  static PinnedCommit latest(Path folder) throws IOException {
    if (!Store.exists(folder)) {
      throw Store.absent(folder);
    }
    try (Directory index = new NIOFSDirectory(folder.resolve(Store.INDEX))) {
      while (true) {
        String name = SegmentInfos.getLastCommitSegmentsFileName(index);
        PinnedCommit commit = new PinnedCommit(folder);
        boolean kept = false;
        try {
          commit.pin(index, name);
          // A file that is missing is damage only if its commit is still the latest.
          kept =
              commit.faults.isEmpty()
                  || name.equals(SegmentInfos.getLastCommitSegmentsFileName(index));
          if (kept) {
            return commit;
          }
        } finally {
          if (!kept) {
            commit.close();
          }
        }
      }
    }
  }

  private void pin(Directory index, String commitName) throws IOException {
    open(index, Path.of(Store.INDEX, commitName));
    SegmentInfos segments;
    try {
      segments = SegmentInfos.readCommit(index, commitName);
    } catch (IOException | IllegalArgumentException unreadable) {
      // The list of files is in these, so one of them is at fault.
      for (String name : index.listAll()) {
        if (name.endsWith(".si")) {
          open(index, Path.of(Store.INDEX, name));
        }
      }
      if (damage().isEmpty()) {
        faults.add(
            fault(Path.of(Store.INDEX, commitName), "cannot be read: " + unreadable.getMessage()));
      }
      return;
    }
    for (String name : new TreeSet<>(segments.files(false))) {
      open(index, Path.of(Store.INDEX, name));
    }
    for (EncoderEntry entry : Manifest.of(segments.getUserData(), folder).encoders()) {
      Path file = Path.of(Store.ENCODERS, EncoderStore.fileName(entry));
      if (!Files.exists(folder.resolve(file))) {
        faults.add(fault(file, "the file is missing"));
      } else if (!files.containsKey(file)) {
        try (Directory encoders = new NIOFSDirectory(folder.resolve(Store.ENCODERS))) {
          open(encoders, file);
        }
      }
    }
  }

  private void open(Directory directory, Path file) throws IOException {
    try {
      files.put(file, directory.openInput(String.valueOf(file.getFileName()), IOContext.DEFAULT));
    } catch (NoSuchFileException e) {
      faults.add(fault(file, "the file is missing"));
    }
  }

  Map<Path, IndexInput> files() {
    return Collections.unmodifiableMap(files);
  }

  /** Reads every byte, and names each file that is missing or not as it was written. */
  List<InputException> damage() {
    List<InputException> damage = new ArrayList<>(faults);
    files.forEach(
        (file, content) -> {
          try {
            verify(file, content.clone());
          } catch (CorruptIndexException | EOFException e) {
            damage.add(fault(file, "the file is truncated or altered: its checksum fails"));
          } catch (IOException e) {
            damage.add(fault(file, "cannot be read: " + e.getMessage()));
          }
        });
    return damage;
  }

  /** Throws the first {@link #damage}. */
  void requireSound() {
    List<InputException> damage = damage();
    if (!damage.isEmpty()) {
      throw CollectionException.damaged(folder, damage.get(0));
    }
  }

  private static void verify(Path file, IndexInput content) throws IOException {
    if (file.startsWith(Store.INDEX)) {
      CodecUtil.checksumEntireFile(content);
      return;
    }
    MessageDigest digest = Sha256.start();
    byte[] buffer = new byte[BUFFER_BYTES];
    while (content.getFilePointer() < content.length()) {
      int length = (int) Math.min(buffer.length, content.length() - content.getFilePointer());
      content.readBytes(buffer, 0, length);
      digest.update(buffer, 0, length);
    }
    if (!String.valueOf(file.getFileName()).startsWith(HexFormat.of().formatHex(digest.digest()))) {
      throw new CorruptIndexException("its digest is not its name", content);
    }
  }

  private InputException fault(Path file, String reason) {
    return new InputException(folder.resolve(file).toString(), reason);
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files.values());
  }
}

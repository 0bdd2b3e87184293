package io.kindred.index.store;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.StandardDirectoryReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/**
 * Opens a directory's latest commit. Lucene assumes that it descends from the commit before, which
 * is false once somebody has replaced the folder; so this goes by the commits' random ids.
 */
final class CommitReaders {
  private CommitReaders() {}

  /** Whether the reader shows the directory's latest commit. It reads only one file's header. */
  static boolean isLatest(DirectoryReader reader, Directory directory) throws IOException {
    if (reader.directory() != directory) {
      return false;
    }
    try {
      String name = SegmentInfos.getLastCommitSegmentsFileName(directory);
      if (name == null) {
        return false;
      }
      try (IndexInput in = directory.openInput(name, IOContext.READONCE)) {
        CodecUtil.readBEInt(in);
        in.readString();
        CodecUtil.readBEInt(in);
        byte[] id = new byte[StringHelper.ID_LENGTH];
        in.readBytes(id, 0, id.length);
        return Arrays.equals(id, segments(reader).getId());
      }
    } catch (NoSuchFileException superseded) {
      return false;
    }
  }

  /** A reader of the latest commit, which shares what it can with an earlier one. */
  static DirectoryReader open(Directory directory, @Nullable DirectoryReader earlier)
      throws IOException {
    if (earlier == null || earlier.directory() != directory) {
      return DirectoryReader.open(directory);
    }
    DirectoryReader reader;
    try {
      reader = DirectoryReader.openIfChanged(earlier);
    } catch (IllegalStateException anotherIndex) {
      reader = null;
    }
    if (reader != null && sharesSoundly(segments(earlier), segments(reader))) {
      return reader;
    }
    IOUtils.close(reader);
    return DirectoryReader.open(directory);
  }

  /** Two copies of a collection may have deleted different items as often from one segment. */
  private static boolean sharesSoundly(SegmentInfos earlier, SegmentInfos later) {
    Map<String, SegmentCommitInfo> byName = new HashMap<>();
    earlier.forEach(segment -> byName.put(segment.info.name, segment));
    for (SegmentCommitInfo segment : later) {
      SegmentCommitInfo namesake = byName.get(segment.info.name);
      if (namesake != null
          && namesake.hasDeletions()
          && namesake.getDelGen() == segment.getDelGen()
          && !Arrays.equals(namesake.getId(), segment.getId())) {
        return false;
      }
    }
    return true;
  }

  private static SegmentInfos segments(DirectoryReader reader) {
    return ((StandardDirectoryReader) reader).getSegmentInfos();
  }
}

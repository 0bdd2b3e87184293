package io.kindred.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFoldersTest {
  @TempDir Path parent;

  private Path upload(String folder) throws IOException {
    Path own = Files.createDirectories(parent.resolve(folder));
    Files.write(own.resolve("owner.lock"), new byte[1]);
    return Files.write(
        Files.createDirectory(own.resolve("upload1")).resolve("0.upload"), new byte[9]);
  }

  @Test
  void onlyTheUploadsOfEndedProcessesAreDeleted() throws IOException {
    Path dead = upload("kindred-uploads-1");
    Path alive = upload("kindred-uploads-2");
    Path other = upload("other");
    try (FileChannel channel =
        FileChannel.open(
            parent.resolve("kindred-uploads-2/owner.lock"), StandardOpenOption.WRITE)) {
      assertTrue(channel.lock().isValid());
      TemporaryFolders.deleteAbandoned(parent);
    }
    assertEquals(
        List.of(alive, other), Stream.of(dead, alive, other).filter(Files::exists).toList());
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aDeletedUploadHoldsNoSpaceThoughItIsStillOpen() throws IOException {
    Path folder = TemporaryFolders.create();
    Path linked = Files.write(parent.resolve("kept"), new byte[9]);
    Files.createSymbolicLink(folder.resolve("link"), linked);
    try (FileChannel open = FileChannel.open(Files.write(folder.resolve("upload"), new byte[9]))) {
      TemporaryFolders.delete(folder);
      assertEquals(0, open.size());
    }
    assertFalse(Files.exists(folder));
    assertEquals(9, Files.size(linked));
  }
}

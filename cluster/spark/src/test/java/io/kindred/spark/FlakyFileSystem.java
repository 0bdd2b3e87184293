package io.kindred.spark;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A file system under the scheme {@code flaky}, whose paths exist on no local disk: its root is a
 * folder of the test. Each file in that folder's {@code faults} makes one operation fail, and is
 * used up by it.
 */
public final class FlakyFileSystem extends FileSystem {
  static final String ROOT = "fs.flaky.root";
  private static final int STALL_MILLIS = 4000;

  private final RawLocalFileSystem disk = new RawLocalFileSystem();
  private String root = "";

  @Override
  public void initialize(URI name, Configuration conf) throws IOException {
    super.initialize(name, conf);
    setConf(conf);
    root = conf.get(ROOT);
    disk.initialize(URI.create("file:///"), conf);
  }

  @Override
  public URI getUri() {
    return URI.create("flaky://store");
  }

  private Path onDisk(Path path) {
    return new Path(root + makeQualified(path).toUri().getPath());
  }

  /** A fault is named by the operation, the file's name and a number, as in open-a.smi-1. */
  private void failIfDue(String operation, Path path) throws IOException {
    String prefix = operation + "-" + path.getName() + "-";
    File[] due = new File(root, "faults").listFiles((folder, name) -> name.startsWith(prefix));
    for (File fault : due == null ? new File[0] : due) {
      if (fault.delete()) {
        throw new IOException("the network is down");
      }
    }
  }

  /** Holds up the first task that comes for the file, and uses up the fault only afterwards. */
  private void stallIfDue(Path path) throws IOException {
    File stalling = new File(root, "faults/stalling");
    if (new File(root, "faults/stall-" + path.getName() + "-0").renameTo(stalling)) {
      try {
        Thread.sleep(STALL_MILLIS);
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      } finally {
        Files.delete(stalling.toPath());
      }
    }
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    failIfDue("open", path);
    return disk.open(onDisk(path), buffer);
  }

  /** Fails only on closing, so that a failed attempt leaves whole files behind. */
  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    stallIfDue(path);
    mkdirs(path.getParent(), permission);
    OutputStream file =
        Files.newOutputStream(
            disk.pathToFile(onDisk(path)).toPath(), StandardOpenOption.CREATE_NEW);
    return new FSDataOutputStream(file, null) {
      @Override
      public void close() throws IOException {
        super.close();
        failIfDue("close", path);
      }
    };
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress) {
    throw new UnsupportedOperationException("as on an object store");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    failIfDue("rename", to);
    return disk.rename(onDisk(from), onDisk(to));
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    failIfDue("delete", path);
    return disk.delete(onDisk(path), recursive);
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    List<FileStatus> entries = new ArrayList<>();
    for (FileStatus entry : disk.listStatus(onDisk(folder))) {
      entries.add(getFileStatus(new Path(folder, entry.getPath().getName())));
    }
    return entries.toArray(FileStatus[]::new);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus status = disk.getFileStatus(onDisk(path));
    return new FileStatus(status.getLen(), status.isDirectory(), 1, 1, 0, makeQualified(path));
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission permission) throws IOException {
    Files.createDirectories(disk.pathToFile(onDisk(folder)).toPath());
    return true;
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path("flaky://store/");
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    throw new UnsupportedOperationException("the root is the working folder");
  }
}

package io.kindred.spark;

import io.kindred.storage.InputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder on any of Hadoop's file systems.
 *
 * @param uri with its scheme, and unescaped, as Hadoop prints it
 */
record HadoopFile(String uri) implements Serializable {
  /** Completes a path that the user gave with the default file system and working folder. */
  static HadoopFile named(String given, Configuration hadoop) throws IOException {
    Path path = new Path(given);
    return new HadoopFile(path.getFileSystem(hadoop).makeQualified(path).toString());
  }

  static HadoopFile of(FileStatus status) {
    return new HadoopFile(status.getPath().toString());
  }

  private Path path() {
    return new Path(uri);
  }

  private FileSystem fileSystem(Configuration hadoop) throws IOException {
    return path().getFileSystem(hadoop);
  }

  String name() {
    return path().getName();
  }

  /** The scheme and the authority. */
  String system() {
    return uri.substring(0, uri.length() - pathInSystem().length());
  }

  String pathInSystem() {
    return path().toUri().getPath();
  }

  /** How a collection remembers a model's file: a local one by a path that it can open again. */
  String origin() {
    return system().equals("file:") ? pathInSystem() : uri;
  }

  HadoopFile parent() {
    return new HadoopFile(path().getParent().toString());
  }

  HadoopFile child(String name) {
    return new HadoopFile(uri.endsWith("/") ? uri + name : uri + "/" + name);
  }

  boolean exists(Configuration hadoop) throws IOException {
    return fileSystem(hadoop).exists(path());
  }

  boolean isFolder(Configuration hadoop) throws IOException {
    try {
      return fileSystem(hadoop).getFileStatus(path()).isDirectory();
    } catch (FileNotFoundException e) {
      throw new InputException(uri, "no such file or folder", e);
    }
  }

  List<FileStatus> list(Configuration hadoop) throws IOException {
    return List.of(fileSystem(hadoop).listStatus(path()));
  }

  InputStream open(Configuration hadoop) throws IOException {
    return fileSystem(hadoop).open(path());
  }

  byte[] readAll(Configuration hadoop) throws IOException {
    if (isFolder(hadoop)) {
      throw new InputException(uri, "this is a folder, and a file is needed");
    }
    try (InputStream in = open(hadoop)) {
      return in.readAllBytes();
    }
  }

  /** Starts a new file, and its folders. */
  OutputStream create(Configuration hadoop) throws IOException {
    return fileSystem(hadoop).create(path(), /* overwrite= */ false);
  }

  /** Hadoop would move a folder into an existing one, and reports most failures only by result. */
  void moveTo(HadoopFile target, Configuration hadoop) throws IOException {
    FileSystem files = fileSystem(hadoop);
    files.mkdirs(target.parent().path());
    if (target.exists(hadoop) || !files.rename(path(), target.path())) {
      throw new InputException(target.uri, "it exists, or " + uri + " cannot be moved there");
    }
  }

  void delete(Configuration hadoop) throws IOException {
    fileSystem(hadoop).delete(path(), /* recursive= */ true);
  }
}

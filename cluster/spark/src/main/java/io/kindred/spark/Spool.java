package io.kindred.spark;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import scala.Tuple2;

/** Holds a task's entries on the local disk, because readers push records and Spark pulls them. */
final class Spool {
  /** An object stream remembers all that it has carried since its last reset. */
  private static final int ENTRIES_PER_RESET = 100;

  private final Path file;
  private final ObjectOutputStream out;
  private long size;

  private Spool(Path file) throws IOException {
    this.file = file;
    out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
  }

  /** A spool that is deleted when the running task ends, however it does. */
  static Spool forThisTask() throws IOException {
    Path file = Files.createTempFile("kindred-spark", ".spool");
    closeAfterTask(() -> Files.deleteIfExists(file));
    Spool spool = new Spool(file);
    closeAfterTask(spool.out);
    return spool;
  }

  private static void closeAfterTask(Closeable resource) {
    TaskCompletionListener closing = task -> IOUtils.closeWhileHandlingException(resource);
    TaskContext.get().addTaskCompletionListener(closing);
  }

  void add(ShuffleKey position, Entry entry) {
    try {
      out.writeObject(position);
      out.writeObject(entry);
      if (++size % ENTRIES_PER_RESET == 0) {
        out.reset();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The entries in order, after the last {@link #add}. */
  Iterator<Tuple2<ShuffleKey, Entry>> replay() throws IOException {
    out.flush();
    ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)));
    closeAfterTask(in);
    return Stream.generate(() -> next(in)).limit(size).iterator();
  }

  private static Tuple2<ShuffleKey, Entry> next(ObjectInputStream in) {
    try {
      return new Tuple2<>((ShuffleKey) in.readObject(), (Entry) in.readObject());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}

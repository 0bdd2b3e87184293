package io.kindred.storage.graph.read;

/** Takes a file's records in order, on the thread that reads it. */
@FunctionalInterface
public interface RecordSink {
  void accept(PendingRecord record);
}

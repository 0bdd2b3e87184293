package io.kindred.storage.graph.read;

import java.util.function.ObjLongConsumer;

/** Takes a file's records in order, on the thread that reads it. */
@FunctionalInterface
public interface RecordSink {
  void accept(PendingRecord record);

  /** The same with about how many characters it took, for a sink that holds several at a time. */
  default void accept(PendingRecord record, long characters) {
    accept(record);
  }

  /** A sink that hears of each record's characters. */
  static RecordSink sized(ObjLongConsumer<PendingRecord> taker) {
    return new RecordSink() {
      @Override
      public void accept(PendingRecord record) {
        accept(record, 0);
      }

      @Override
      public void accept(PendingRecord record, long characters) {
        taker.accept(record, characters);
      }
    };
  }
}

package io.kindred.index.write;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Counts the items of each file as they come, in order. It holds the latest item back, since a
 * file's last one carries the count: see {@link FileStamp}.
 */
final class FileTally {
  private final ItemSink sink;
  private final long hashOfRun;
  private Optional<FileStamp> file = Optional.empty();
  private @Nullable Draft held;
  private String heldId = "";
  private long items;
  private boolean borrows;

  FileTally(ItemSink sink, long hashOfRun) {
    this.sink = sink;
    this.hashOfRun = hashOfRun;
  }

  /** How many of the run's latest items came from this draft's file. */
  long itemsFrom(Draft draft) {
    return draft.file().equals(file) ? items : 0;
  }

  /** Takes a draft that is to be stored under this id, and returns what to write now. */
  Optional<Pipeline.Write> add(Draft draft, String id) {
    Optional<Pipeline.Write> earlier = draft.file().equals(file) ? release() : turnTo(draft.file());
    held = draft;
    heldId = id;
    items++;
    return earlier;
  }

  /** Takes a draft that is left out, as another file's item stands for it. */
  Optional<Pipeline.Write> borrow(Draft draft) {
    Optional<Pipeline.Write> earlier =
        draft.file().equals(file) ? Optional.empty() : turnTo(draft.file());
    borrows = true;
    return earlier;
  }

  /** Writes the item that is still held. */
  void finish() throws IOException {
    Optional<Pipeline.Write> last = turnTo(Optional.empty());
    if (last.isPresent()) {
      last.get().run();
    }
  }

  private Optional<Pipeline.Write> turnTo(Optional<FileStamp> next) {
    if (held != null) {
      held = held.from(file.map(stamp -> stamp.ofLastItem(items, borrows ? hashOfRun : 0)));
    }
    file = next;
    items = 0;
    borrows = false;
    return release();
  }

  private Optional<Pipeline.Write> release() {
    String id = heldId;
    Optional<Draft> draft = Optional.ofNullable(held);
    held = null;
    return draft.map(item -> () -> sink.add(id, DocumentBuilder.named(item, id)));
  }
}

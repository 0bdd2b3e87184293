package io.kindred.index.store;

import java.io.IOException;
import java.util.Collection;
import java.util.Optional;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;

/** The changes that become durable and visible together. One is open at a time. */
public final class Commit {
  /** Fills a commit. If it fails, or ends without {@link #finish}, nothing changes. */
  public interface Change {
    void applyTo(Commit commit) throws IOException;
  }

  private final IndexWriter writer;
  private final @Nullable Snapshot before;
  private boolean pending;
  private boolean finished;

  Commit(IndexWriter writer, @Nullable Snapshot before) {
    this.writer = writer;
    this.before = before;
  }

  /** The collection as it is until this commit; empty for a new one. */
  public Optional<Snapshot> before() {
    return Optional.ofNullable(before);
  }

  /** Deletes the item of this id, also one that this commit has added so far. */
  public void delete(String id) throws IOException {
    pending = true;
    writer.deleteDocuments(new Term(Fields.ID, id));
  }

  public void deleteAll() throws IOException {
    pending = true;
    writer.deleteAll();
  }

  /** Adds sealed items, whose ids must be free. */
  public void add(StagedItems items) throws IOException {
    pending = true;
    items.copyTo(writer);
  }

  /** Deletes the items of these ids, and adds sealed ones, whose ids must then be free. */
  public void replace(Collection<String> ids, StagedItems items) throws IOException {
    for (String id : ids) {
      delete(id);
    }
    add(items);
  }

  void delete(Query passing) throws IOException {
    pending = true;
    writer.deleteDocuments(passing);
  }

  /** Copies the segments of another collection's index, whose ids must be free. */
  void add(Directory index) throws IOException {
    pending = true;
    writer.addIndexes(index);
  }

  /** Returns once the changes are on the disk. */
  public void finish(Manifest manifest) throws IOException {
    pending = true;
    writer.setLiveCommitData(manifest.toCommitData().entrySet());
    writer.flush();
    writer.commit();
    pending = false;
    finished = true;
  }

  boolean isFinished() {
    return finished;
  }

  /** Whether the writer holds changes that must never be committed. */
  boolean isHalfDone() {
    return pending;
  }
}

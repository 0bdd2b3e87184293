package io.kindred.index;

import io.kindred.index.remote.RemoteCollection;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.SnapshotView;
import io.kindred.index.store.Store;
import java.io.Closeable;
import java.io.IOException;

/** Where a collection lies. */
sealed interface Home extends Closeable {
  /** Its present state, which the caller closes. */
  CollectionView view() throws IOException;

  /**
   * Its files, for writing and upkeep.
   *
   * @throws InvalidRequestException if it has none here
   */
  Store store();

  record Folder(Store store) implements Home {
    @Override
    public CollectionView view() throws IOException {
      return new SnapshotView(store.acquire());
    }

    @Override
    public void close() throws IOException {
      store.close();
    }
  }

  record Cluster(RemoteCollection remote) implements Home {
    @Override
    public CollectionView view() {
      return remote.view();
    }

    @Override
    public Store store() {
      throw remote.readOnly();
    }

    @Override
    public void close() {}
  }
}

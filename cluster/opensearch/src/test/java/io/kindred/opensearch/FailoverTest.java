package io.kindred.opensearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.index.store.CollectionException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Order(Integer.MAX_VALUE)
class FailoverTest {
  @TempDir Path folder;

  private static SearchRequest.Builder everything() {
    return SearchRequest.of(Query.smiles("C")).mode(Mode.CONTAINS).all();
  }

  @Test
  void replicasHideADeadNodeAndWithoutThemTheReplySaysWhatIsMissing() throws Exception {
    TestCluster cluster = TestCluster.get();
    try (Twins replicated = Twins.of(folder, Twins.molecules("m", 200), "replicated")) {
      KindredCollection bare = cluster.load(folder, "bare", new ClusterLoad.Shards(4, 0));
      List<String> all = Twins.ranking(replicated.same(everything()));
      assertEquals(all, Twins.ranking(bare.search(everything().build())));

      cluster.killSecondNode();
      replicated.same(everything()); // At once, when the cluster may not have noticed.
      assertEquals(
          200, cluster.send("GET", "_cluster/health?wait_for_nodes=1&timeout=2m", "").statusCode());
      assertEquals(200, replicated.same(everything()).total());
      replicated.same(SearchRequest.of(Query.id("m7")).mode(Mode.EDIT));

      SearchResult partial = bare.search(everything().build());
      assertFalse(partial.complete() || partial.totalIsExact());
      assertTrue(
          partial.warnings().get(0).matches("shard \\d did not answer: no copy of it is available"),
          partial.warnings().toString());
      List<String> lost = new ArrayList<>(all);
      lost.removeAll(Twins.ranking(partial));
      assertTrue(!lost.isEmpty() && lost.size() < all.size(), lost.size() + " lost");
      // An item of a missing shard is out of reach, which is not the same as absent.
      String id = lost.get(0).substring(0, lost.get(0).indexOf('@'));
      assertEquals(
          CollectionException.Reason.UNAVAILABLE,
          assertThrows(CollectionException.class, () -> bare.get(id)).reason());
    }
    assertFalse(cluster.logs().contains("Kindred failed"), cluster.logs());
  }
}

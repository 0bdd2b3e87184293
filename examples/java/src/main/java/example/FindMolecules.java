package example;

import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import java.nio.file.Path;

/** Indexes a file of molecules into a folder, and prints those that contain benzoic acid. */
public final class FindMolecules {
  private FindMolecules() {}

  public static void main(String[] args) {
    try (KindredCollection drugs = KindredCollection.openOrCreate(Path.of(args[1]))) {
      drugs.index(IndexRequest.of(Path.of(args[0])).build());
      Query acid = Query.smiles("OC(=O)c1ccccc1");
      for (Hit hit : drugs.search(SearchRequest.of(acid).mode(Mode.CONTAINS).build()).hits()) {
        System.out.println(hit.id() + " at atoms " + hit.mapping());
      }
    }
  }
}

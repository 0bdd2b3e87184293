package io.kindred.eval.bench;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.CdkMolecules;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.openscience.cdk.AtomRef;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.fingerprint.Fingerprinter;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.isomorphism.Pattern;
import org.openscience.cdk.isomorphism.matchers.Expr;
import org.openscience.cdk.isomorphism.matchers.QueryAtom;
import org.openscience.cdk.isomorphism.matchers.QueryAtomContainer;

/**
 * The work of {@link RdkitBenchmark} beside a CDK scan: parsed molecules behind path fingerprints.
 */
final class CdkBenchmark implements Experiment {
  private static final int QUICK_MOLECULES = 500;
  private static final int QUICK_QUERIES = 10;
  private static final int WARM_UP_QUERIES = 20;

  private record Screened(IAtomContainer molecule, long[] fingerprint) {}

  @Override
  public String name() {
    return "contains-cdk";
  }

  @Override
  public String description() {
    return "count the hits of 1,615 queries, beside a CDK scan with its fingerprint screen";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    List<String> queries = BenchData.lines(settings, BenchData.CONTAINS_QUERIES, QUICK_QUERIES);
    List<String> molecules = BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES);
    Path folder = settings.scratch().resolve("collection");
    Path file = Files.write(settings.scratch().resolve("molecules.smi"), molecules);
    BenchData.build(folder, IndexRequest.of(file).train(false).progress(settings.progress()));
    long[] hits = new long[queries.size()];
    Timings ours;
    try (KindredCollection collection = KindredCollection.open(folder)) {
      IntConsumer count = i -> hits[i] = BenchData.count(collection, queries.get(i), 1).total();
      ours = Timings.warm(queries.size(), 1, settings.quick(), count);
    }
    ResultTable table = new ResultTable("One thread", "engine", "median ms", "total s", "hits");
    table.add("Kindred", ours.medianMillis(), ours.wallSeconds(), Arrays.stream(hits).sum());

    settings.progress().update("running CDK", 0, 0);
    List<Screened> library = molecules.stream().map(line -> screened(Smiles.parse(line))).toList();
    IntConsumer scan = i -> hits[i] = count(library, screened(Smiles.parseQuery(queries.get(i))));
    Timings.once(Math.min(WARM_UP_QUERIES, queries.size()), 1, scan);
    Timings theirs = Timings.once(queries.size(), 1, scan);
    table.add("CDK", theirs.medianMillis(), theirs.wallSeconds(), Arrays.stream(hits).sum());
    table.add(
        "ratio",
        theirs.medianMillis() / ours.medianMillis(),
        theirs.wallSeconds() / ours.wallSeconds(),
        "");
    return List.of(table);
  }

  private static Screened screened(Graph graph) {
    IAtomContainer molecule = CdkMolecules.toContainer(graph);
    CdkMolecules.kekulize(molecule);
    Fingerprinter fingerprinter = new Fingerprinter();
    fingerprinter.setPathLimit(Integer.MAX_VALUE);
    try {
      // The fingerprinter perceives aromaticity anew, so it gets a copy.
      long[] bits = fingerprinter.getBitFingerprint(molecule.clone()).asBitSet().toLongArray();
      return new Screened(molecule, Arrays.copyOf(bits, fingerprinter.getSize() / Long.SIZE));
    } catch (CDKException | CloneNotSupportedException e) {
      throw new KindredException("CDK cannot fingerprint a molecule: " + e.getMessage(), e);
    }
  }

  private static long count(List<Screened> library, Screened query) {
    QueryAtomContainer test =
        QueryAtomContainer.create(
            query.molecule, Expr.Type.ELEMENT, Expr.Type.IS_AROMATIC, Expr.Type.ALIPHATIC_ORDER);
    for (int i = 0; i < test.getAtomCount(); i++) {
      var atom = query.molecule.getAtom(i);
      Expr wanted = new Expr(Expr.Type.ELEMENT, atom.getAtomicNumber());
      if (atom.getFormalCharge() != 0) {
        wanted.and(new Expr(Expr.Type.FORMAL_CHARGE, atom.getFormalCharge()));
      }
      ((QueryAtom) AtomRef.deref(test.getAtom(i))).setExpression(wanted);
    }
    Pattern pattern = Pattern.findSubstructure(test);
    long hits = 0;
    for (Screened candidate : library) {
      if (covers(candidate.fingerprint, query.fingerprint) && pattern.matches(candidate.molecule)) {
        hits++;
      }
    }
    return hits;
  }

  private static boolean covers(long[] bits, long[] wanted) {
    for (int word = 0; word < wanted.length; word++) {
      if ((wanted[word] & ~bits[word]) != 0) {
        return false;
      }
    }
    return true;
  }
}

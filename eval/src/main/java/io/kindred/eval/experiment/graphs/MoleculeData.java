package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.graph.Ions;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.property.Example;
import io.kindred.eval.experiment.Experiment;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Atom;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** The molecular regression sets, with heavy atoms as nodes and bond orders as edge labels. */
public final class MoleculeData {
  /** ESOL's measured log solubility. */
  public static final String MEASURED = "measured log solubility in mols per litre";

  /** What Delaney's linear formula estimates for it. */
  public static final String ESTIMATED = "ESOL predicted log solubility in mols per litre";

  private static final String FOLDER = "graphs/molecules/properties/";
  private static final String ZINC_HEADER = "SMILES,SA,logp,score";
  private static final RegressionData.Sizes ZINC = new RegressionData.Sizes(10_000, 1000, 1000);

  private static final int DEGREES = 6;
  private static final int HYDROGENS = 5;
  private static final int CHARGES = 3;
  private static final int ATOM_FEATURES = DEGREES + HYDROGENS + CHARGES + 1;

  private MoleculeData() {}

  /**
   * The first molecules of each part of ZINC-12k's fixed split. The target is logP less the
   * synthetic accessibility; unlike the usual benchmark's, it has no ring penalty. As in the
   * benchmark, a charged atom has a label of its own, also beside attributes.
   */
  public static RegressionData zinc(Experiment.Settings settings, RegressionData.Sizes sizes) {
    Path file = settings.dataSet(FOLDER + "ZINC12k_smiles_score.csv");
    List<String> lines;
    try {
      // Not as a table by id: the split counts rows, and a hundred molecules occur twice.
      lines = Files.readAllLines(file);
    } catch (IOException e) {
      throw Source.of(file).failure(e);
    }
    if (lines.size() != 1 + ZINC.total() || !lines.get(0).equals(ZINC_HEADER)) {
      throw new InputException(
          file.toString(), "expected " + ZINC.total() + " rows under " + ZINC_HEADER);
    }
    List<String> rows = lines.subList(1, lines.size());
    Function<List<String>, List<Example>> parse =
        part -> part.stream().map(row -> zincExample(file, row)).toList();
    int held = ZINC.training() + ZINC.validation();
    return new RegressionData(
        parse.apply(rows.subList(0, ZINC.training()).subList(0, sizes.training())),
        parse.apply(rows.subList(ZINC.training(), held).subList(0, sizes.validation())),
        parse.apply(rows.subList(held, ZINC.total()).subList(0, sizes.test())));
  }

  /** ESOL's measured solubilities with {@link #withAtomFeatures}, split 8:1:1 by the seed. */
  public static RegressionData esol(Experiment.Settings settings, long seed) {
    return esol(settings, MEASURED, seed);
  }

  /** The same molecules and split with any column as the target. A quick run takes sixty. */
  public static RegressionData esol(Experiment.Settings settings, String column, long seed) {
    Path file = settings.dataSet(FOLDER + "ESOL_delaney-processed.csv");
    Table table = Tables.read(Source.of(file), ReadOptions.DEFAULT.withIdColumn("Compound ID"));
    List<Metadata> rows = new ArrayList<>(table.byId().values());
    Collections.shuffle(rows, new Random(seed));
    List<Example> examples =
        rows.stream()
            .limit(settings.quick() ? 60 : rows.size())
            .map(row -> esolExample(file, row, column))
            .map(MoleculeData::withAtomFeatures)
            .toList();
    return RegressionData.cut(examples, RegressionData.Sizes.tenths(examples.size()));
  }

  /** Adds each atom's degree, hydrogens and sign of charge, one-hot, and whether it is aromatic. */
  public static Example withAtomFeatures(Example example) {
    Graph graph = example.graph();
    Adjacency bonds = Adjacency.of(graph);
    float[] features = new float[graph.nodeCount() * ATOM_FEATURES];
    for (int node = 0; node < graph.nodeCount(); node++) {
      Atom atom = Molecules.atom(graph, node);
      int row = node * ATOM_FEATURES;
      features[row + Math.min(DEGREES - 1, (int) bonds.degree(node))] = 1;
      features[row + DEGREES + Math.min(HYDROGENS - 1, atom.hydrogens())] = 1;
      features[row + DEGREES + HYDROGENS + 1 + Integer.signum(atom.charge())] = 1;
    }
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      if (graph.edgeLabel(edge).equals(Atom.AROMATIC_BOND)) {
        features[(graph.source(edge) + 1) * ATOM_FEATURES - 1] = 1;
        features[(graph.target(edge) + 1) * ATOM_FEATURES - 1] = 1;
      }
    }
    return example.withAttributes(features);
  }

  private static Example zincExample(Path file, String row) {
    String[] cells = row.split(",", -1);
    try {
      double score = Double.parseDouble(cells[cells.length - 1]);
      return RegressionData.example(
          Ions.labelled(Smiles.read(cells[0], file.toString()).graph()), score);
    } catch (NumberFormatException e) {
      throw new InputException(file.toString(), cells[0] + " has no number as its score", e);
    }
  }

  private static Example esolExample(Path file, Metadata row, String column) {
    String smiles = String.valueOf(row.asMap().get("smiles"));
    if (!(row.asMap().get(column) instanceof Number target)) {
      throw new InputException(file.toString(), smiles + " has no number in '" + column + "'");
    }
    return RegressionData.example(
        Smiles.read(smiles.strip(), file.toString()).graph(), target.doubleValue());
  }
}

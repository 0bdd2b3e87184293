package io.kindred.storage.graph.chem;

import io.kindred.storage.KindredException;
import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.Molecules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.smiles.SmiFlavor;
import org.openscience.cdk.smiles.SmilesGenerator;

/** Writes isomeric SMILES with CDK, and enhanced stereo and dative bonds in RDKit's spelling. */
final class SmilesWriter {
  private static final int FLAVOUR =
      SmiFlavor.UseAromaticSymbols | SmiFlavor.AtomicMass | SmiFlavor.Stereo;

  private SmilesWriter() {}

  static String write(Graph molecule) {
    try {
      IAtomContainer container = CdkMolecules.toContainer(molecule);
      CdkMolecules.kekulize(container);
      CdkStereo.addDetails(molecule, container);
      List<IBond> loose = new ArrayList<>();
      container.bonds().forEach(loose::add);
      loose.removeIf(bond -> !CdkMolecules.isLoose(bond));
      loose.forEach(container::removeBond);
      int[] places = new int[container.getAtomCount()];
      String smiles = new SmilesGenerator(FLAVOUR).create(container, places);
      return withLooseBonds(smiles, loose, places) + extension(molecule, places);
    } catch (CDKException | RuntimeException | StackOverflowError e) {
      throw new KindredException("the graph cannot be written as SMILES: " + e.getMessage(), e);
    }
  }

  /** Writes each as a ring bond with a number from 99 down, which CDK has not used. */
  private static String withLooseBonds(String smiles, List<IBond> loose, int[] places)
      throws CDKException {
    if (loose.isEmpty()) {
      return smiles;
    }
    String[] added = new String[places.length];
    Arrays.fill(added, "");
    int number = 99;
    for (IBond bond : loose) {
      if (bond.getDisplay() == IBond.Display.Dot || number < 10 || smiles.contains("%" + number)) {
        throw new CDKException("it has a bond of order zero, or too many dative ones");
      }
      boolean forwards = bond.getDisplay() == IBond.Display.ArrowEnd;
      added[places[(forwards ? bond.getBegin() : bond.getEnd()).getIndex()]] += "->%" + number;
      added[places[(forwards ? bond.getEnd() : bond.getBegin()).getIndex()]] += "<-%" + number--;
    }
    int[] place = {0};
    return Pattern.compile("\\[[^]]*]|Cl|Br|[A-Za-z*]")
        .matcher(smiles)
        .replaceAll(atom -> "$0" + added[place[0]++]);
  }

  private static String extension(Graph molecule, int[] places) {
    Map<String, Set<Integer>> groups = new TreeMap<>();
    for (int node = 0; node < molecule.nodeCount(); node++) {
      AtomDetail detail = Molecules.atom(molecule, node).detail();
      if (detail.group() != 0) {
        String name = (detail.isRacemic() ? "&" : "o") + detail.groupNumber();
        groups.computeIfAbsent(name, unused -> new TreeSet<>()).add(places[node]);
      }
    }
    StringJoiner fields = new StringJoiner(",", " |", "|").setEmptyValue("");
    groups.forEach(
        (name, atoms) ->
            fields.add(
                atoms.stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(",", name + ":", ""))));
    return fields.toString();
  }
}

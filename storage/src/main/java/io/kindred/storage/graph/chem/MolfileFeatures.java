package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.query.BondKinds;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What a connection table says that CDK's readers do not read, or not in both versions: query
 * features, and dative and zero-order bonds. Atoms and bonds are numbered from 0 as CDK gets them.
 */
final class MolfileFeatures {
  /** Something that only matters if the molfile is a query. */
  interface Feature {
    void addTo(QueryFeatures query) throws IOException;
  }

  /** The kinds that the bond types 5 to 8 admit. */
  private static final int[] QUERY_BONDS = {
    BondKinds.SINGLE | BondKinds.DOUBLE,
    BondKinds.SINGLE | BondKinds.AROMATIC,
    BondKinds.DOUBLE | BondKinds.AROMATIC,
    BondKinds.ANY
  };

  private static final Pattern LIST = Pattern.compile("(?i)(NOT)? ?\\[(.*)]");
  private static final Pattern OPEN_ATOM = Pattern.compile("[*L]|[AQXM]H?|R[\\d#]*");

  final List<Structure.LooseBond> loose = new ArrayList<>();

  /** The bonds that have no one order. CDK gets them as single bonds. */
  final BitSet openBonds = new BitSet();

  private final List<Feature> features = new ArrayList<>();
  private final int[] kekuleOrders;
  private int bonds;

  /** With the order that CDK gets for each bond if it is aromatic, or none to leave them so. */
  MolfileFeatures(int... kekuleOrders) {
    this.kekuleOrders = kekuleOrders;
  }

  void add(Feature feature) {
    features.add(feature);
  }

  void refuse(UnsupportedFeature refusal) {
    add(
        query -> {
          throw refusal;
        });
  }

  /** Reads an atom's symbol, and returns whether it stands for several elements. */
  boolean readSymbol(int atom, String symbol) {
    var list = LIST.matcher(symbol);
    if (list.matches()) {
      List<String> symbols = List.of(list.group(2).strip().split(" *, *", -1));
      add(query -> query.setList(atom, symbols, list.group(1) != null));
      return true;
    }
    add(query -> query.setGeneric(atom, symbol));
    return OPEN_ATOM.matcher(symbol).matches();
  }

  /** Reads a property of an atom by its name in V3000, where 0 means none and -1 zero. */
  void readProperty(int atom, String name, int value) {
    int count = value == -1 ? 0 : value;
    if (value != 0) {
      switch (name) {
        case "HCOUNT" -> add(query -> query.demandHydrogens(atom, count));
        case "SUBST" -> add(query -> query.demandSubstituents(atom, count));
        case "RBCNT" -> add(query -> query.demandRingBonds(atom, count));
        case "UNSAT" -> add(query -> query.demandUnsaturation(atom));
        default -> {}
      }
    }
  }

  /**
   * Reads a bond, and returns the type that CDK gets for it, or 0 if it must not see it.
   *
   * @param topology 1 for a ring bond, 2 for a chain bond
   */
  int readBond(int begin, int end, int type, int topology) {
    if (type == 0 || type == 9 || type == 10) {
      int order = type == 9 ? Structure.DATIVE : Structure.ZERO_ORDER;
      loose.add(new Structure.LooseBond(begin, end, order));
      return 0;
    }
    int bond = bonds++;
    if (topology == 1 || topology == 2) {
      add(query -> query.restrictBond(bond, topology == 1 ? BondKinds.RING : BondKinds.CHAIN));
    }
    if (type == 4 && bond < kekuleOrders.length) {
      return kekuleOrders[bond];
    } else if (type < 5 || type > 8) {
      return type;
    }
    openBonds.set(bond);
    add(query -> query.restrictBond(bond, QUERY_BONDS[type - 5]));
    return 1;
  }

  /** Reads the type of an S-group. Abbreviations, copies and data leave the atoms as they are. */
  void readSgroup(String type) {
    if (!List.of("SUP", "MUL", "DAT").contains(type)) {
      add(QueryFeatures::warnOfRepeats);
    }
  }

  void addTo(QueryFeatures query) throws IOException {
    for (Feature feature : features) {
      feature.addTo(query);
    }
  }
}

package io.kindred.storage.graph.chem;

import org.jspecify.annotations.Nullable;

/**
 * A quick reader for the SMILES of ordinary organic molecules. It declines whatever it is not sure
 * of, every fault included; where it answers, the answer is that of {@link CdkSmiles#molecule}.
 */
final class PlainSmiles {
  private static final int MOST_CHARACTERS = 2000;
  private static final int RING_NUMBERS = 100;
  private static final int NONE = -1;

  /** The order of a bond that has no symbol. */
  private static final int UNWRITTEN = 0;

  private static final String[] ORGANIC = {"C", "O", "N", "S", "F", "P", "I", "B"};
  private static final String[] BRACKETED = {
    "Cl", "Br", "Na", "Si", "Li", "Se", "Ca", "Mg", "Zn", "Cu", "Fe", "Pt", "Sn", "As", "Co", "Ni",
    "C", "O", "N", "S", "F", "P", "I", "B", "H", "K"
  };

  private final String text;
  private final Structure structure;
  private final boolean[] lowerCase;
  private final boolean[] bracketed;
  private final int[] treeBond;
  private int position;
  private int atoms;
  private int bonds;

  private PlainSmiles(String text) {
    this.text = text;
    int most = text.length();
    this.structure = new Structure(most, most);
    this.lowerCase = new boolean[most];
    this.bracketed = new boolean[most];
    this.treeBond = new int[most];
  }

  /** The molecule of a SMILES without stereo marks, or null if this reader declines it. */
  static @Nullable Structure read(String text) {
    if (text.length() > MOST_CHARACTERS) {
      return null;
    }
    PlainSmiles reader = new PlainSmiles(text);
    boolean[] inRing = new boolean[text.length()];
    if (!reader.scan(inRing)) {
      return null;
    }
    Structure structure = reader.structure.first(reader.atoms, reader.bonds);
    if (!new PlainValences(structure, inRing).complete(reader.lowerCase, reader.bracketed)) {
      return null;
    }
    // No ring is affected: those with such atoms were declined, or cannot be aromatic.
    Spellings.unify(structure);
    return structure;
  }

  private boolean scan(boolean[] inRing) {
    int[] branches = new int[text.length()];
    int depth = 0;
    RingNumbers rings = new RingNumbers();
    int previous = NONE;
    int order = UNWRITTEN;
    boolean atomDue = true;
    boolean afterAtom = false;
    while (position < text.length()) {
      char c = text.charAt(position++);
      int written = "-=#".indexOf(c) + 1;
      if (c >= 'A') {
        if (!(c == '[' ? readBracketAtom() : readBareAtom(c))) {
          return false;
        }
        treeBond[atoms] = previous == NONE ? NONE : addBond(previous, atoms, order);
        previous = atoms++;
        order = UNWRITTEN;
        atomDue = false;
        afterAtom = true;
      } else if (written > 0 && order == UNWRITTEN && previous != NONE) {
        order = written;
      } else if (afterAtom && (isDigit(c) || c == '%')) {
        if (!rings.toggle(c == '%' ? twoDigits() : c - '0', previous, order, inRing)) {
          return false;
        }
        order = UNWRITTEN;
      } else if (atomDue || order != UNWRITTEN) {
        return false;
      } else {
        if (c == '(') {
          branches[depth++] = previous;
        } else if (c == ')' && depth > 0) {
          previous = branches[--depth];
        } else if (c == '.' && depth == 0 && rings.open == 0) {
          previous = NONE;
        } else {
          return false;
        }
        atomDue = c != ')';
        afterAtom = false;
      }
    }
    return !atomDue && order == UNWRITTEN && depth == 0 && rings.open == 0;
  }

  private int addBond(int begin, int end, int order) {
    structure.begins[bonds] = begin;
    structure.ends[bonds] = end;
    structure.orders[bonds] = order;
    return bonds++;
  }

  private boolean readBareAtom(char c) {
    if ((c == 'C' && take('l')) || (c == 'B' && take('r'))) {
      structure.symbols[atoms] = c == 'C' ? "Cl" : "Br";
      return true;
    }
    int aromatic = "cons".indexOf(c);
    int element = aromatic >= 0 ? aromatic : "CONSFPIB".indexOf(c);
    if (element >= 0) {
      structure.symbols[atoms] = ORGANIC[element];
      lowerCase[atoms] = aromatic >= 0;
    }
    return element >= 0;
  }

  private boolean readBracketAtom() {
    bracketed[atoms] = true;
    for (int digits = 0; digits < 3 && isDigit(peek()); digits++) {
      structure.isotopes[atoms] = 10 * structure.isotopes[atoms] + digitOr(0);
    }
    if (!(peek() >= 'a' ? readBareAtom(text.charAt(position++)) : readBracketedSymbol())) {
      return false;
    }
    if (take('H')) {
      structure.implicitHydrogens[atoms] = digitOr(1);
    }
    if (take('+')) {
      structure.charges[atoms] = digitOr(1);
    } else if (take('-')) {
      structure.charges[atoms] = -digitOr(1);
    }
    return take(']');
  }

  private boolean readBracketedSymbol() {
    for (String symbol : BRACKETED) {
      if (text.startsWith(symbol, position)) {
        position += symbol.length();
        structure.symbols[atoms] = symbol;
        return true;
      }
    }
    return false;
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : ' ';
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private int digitOr(int otherwise) {
    return isDigit(peek()) ? text.charAt(position++) - '0' : otherwise;
  }

  private int twoDigits() {
    int tens = digitOr(NONE);
    int units = digitOr(NONE);
    return tens == NONE || units == NONE ? NONE : 10 * tens + units;
  }

  /** The ring bonds that are opened and not yet closed. */
  private final class RingNumbers {
    /** The atom that opened each number, counted from 1. */
    private final short[] openers = new short[RING_NUMBERS];

    private final byte[] orders = new byte[RING_NUMBERS];
    int open;

    boolean toggle(int number, int atom, int order, boolean[] inRing) {
      if (number == NONE) {
        return false;
      }
      int opener = openers[number] - 1;
      if (opener == NONE) {
        openers[number] = (short) (atom + 1);
        orders[number] = (byte) order;
        open++;
        return true;
      }
      openers[number] = 0;
      open--;
      boolean conflict =
          order != UNWRITTEN && orders[number] != UNWRITTEN && order != orders[number];
      if (conflict || opener == atom || isBonded(opener, atom)) {
        return false;
      }
      inRing[addBond(opener, atom, Math.max(order, orders[number]))] = true;
      // The bond closes a ring with the path through the tree; a parent precedes its children.
      for (int one = opener, other = atom; one != other; ) {
        int bond = treeBond[Math.max(one, other)];
        inRing[bond] = true;
        one = Math.min(one, other);
        other = structure.begins[bond];
      }
      return true;
    }

    private boolean isBonded(int earlier, int latest) {
      for (int bond = bonds - 1; bond >= 0 && structure.ends[bond] == latest; bond--) {
        if (structure.begins[bond] == earlier) {
          return true;
        }
      }
      return false;
    }
  }
}

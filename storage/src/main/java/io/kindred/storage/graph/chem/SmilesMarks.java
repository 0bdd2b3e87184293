package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.Stereo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the stereo marks and the dative bonds out of a SMILES, and puts them into the structure
 * that either parser makes of the rest. So a faulty or doubled mark cannot fail a molecule, and
 * faults in the rest are left for the parser to name.
 */
final class SmilesMarks {
  /** In place of an atom, for a stereo group of all centres. */
  static final int EVERY_ATOM = -1;

  /** A bond where it is written at an atom; a ring bond is written at both. */
  private static final class Link {
    final int from;
    int to = -1;

    /** 1 for {@code /} and -1 for a backslash, read away from {@link #from}. */
    int slope;

    /** {@link Structure#DATIVE}, {@link Structure#ZERO_ORDER} or 0. */
    int loose;

    /** Where its symbol and ring number stand in the plain text. */
    int start;

    int end;

    /** The atom's next link, in written order. */
    @Nullable Link next;

    Link(int from) {
      this.from = from;
    }
  }

  /** An atom as written. */
  private static final class Written {
    Stereo stereo = Stereo.NONE;
    boolean preceded;
    @Nullable Link first;
    @Nullable Link last;

    void add(Link link) {
      if (last == null) {
        first = link;
      } else {
        last.next = link;
      }
      last = link;
    }
  }

  /** A loose bond's place in the plain text, and what stands there instead. */
  private record Cut(int start, int end, String replacement) {}

  private final String text;
  private final Map<Integer, Integer> stated;
  private final StringBuilder plain = new StringBuilder();
  private final List<Written> atoms = new ArrayList<>();
  private final List<Structure.LooseBond> loose = new ArrayList<>();
  private final List<Cut> cuts = new ArrayList<>();
  private int bonds;
  private boolean slopes;
  private boolean otherStereo;

  /** With the orders of the loose bonds that an extension states, by the bonds' numbers. */
  SmilesMarks(String text, Map<Integer, Integer> stated) {
    this.text = text;
    this.stated = stated;
    boolean marked = text.indexOf('@') >= 0 || text.indexOf('/') >= 0 || text.indexOf('\\') >= 0;
    if (marked || text.contains("->") || text.contains("<-") || !stated.isEmpty()) {
      scan();
    }
  }

  /** The text without marks and loose bonds, with the same atoms in the same order. */
  String plainText() {
    return atoms.isEmpty() ? text : plain.toString();
  }

  /** Whether a mark is of a kind that graphs do not hold, such as an allene's. */
  boolean hasOtherStereo() {
    return otherStereo;
  }

  private void scan() {
    Deque<Integer> branches = new ArrayDeque<>();
    Map<String, Link> rings = new HashMap<>();
    Link link = new Link(-1);
    for (int i = 0; i < text.length(); ) {
      char c = text.charAt(i);
      int previous = link.from;
      if (c == '/' || c == '\\') {
        link.slope = c == '/' ? 1 : -1;
        slopes = true;
        i++;
        continue;
      } else if (previous >= 0 && (text.startsWith("->", i) || text.startsWith("<-", i))) {
        link.loose = Structure.DATIVE;
        i += 2;
        continue;
      } else if (c == '[' || c == '*' || Character.isLetter(c)) {
        link.end = plain.length();
        i = readAtom(i, link);
        previous = atoms.size() - 1;
      } else if (previous >= 0 && (c == '%' || Character.isDigit(c))) {
        int end = Math.min(text.length(), i + (c == '%' ? 3 : 1));
        String number = c == '%' ? text.substring(i + 1, end) : "0" + c;
        link.end = plain.append(text, i, end).length();
        i = end;
        atoms.get(previous).add(link);
        Link opened = rings.remove(number);
        if (opened == null) {
          rings.put(number, link);
        } else {
          join(opened, link, true);
        }
      } else {
        plain.append(text.charAt(i++));
        if (c == '(') {
          branches.push(previous);
        } else if (c == ')' || c == '.') {
          previous = c == '.' || branches.isEmpty() ? -1 : branches.pop();
        } else {
          continue;
        }
      }
      link = new Link(previous);
      link.start = plain.length();
    }
    plain.append(link.loose == 0 ? "" : "-");
    cuts.sort(Comparator.comparingInt(cut -> -cut.start));
    cuts.forEach(cut -> plain.replace(cut.start, cut.end, cut.replacement));
  }

  private int readAtom(int start, Link arrival) {
    Written atom = new Written();
    atoms.add(atom);
    if (arrival.from >= 0) {
      Link back = new Link(atoms.size() - 1);
      atoms.get(arrival.from).add(arrival);
      atom.add(back);
      atom.preceded = true;
      join(arrival, back, false);
    }
    if (text.charAt(start) != '[') {
      int end = start + (text.startsWith("Cl", start) || text.startsWith("Br", start) ? 2 : 1);
      plain.append(text, start, end);
      return end;
    }
    int i = start;
    for (boolean closed = false; !closed && i < text.length(); i++) {
      char c = text.charAt(i);
      closed = c == ']';
      if (c == '@') {
        atom.stereo = atom.stereo == Stereo.NONE ? Stereo.ANTICLOCKWISE : Stereo.CLOCKWISE;
        i = readClass(i + 1, atom) - 1;
      } else {
        plain.append(c);
      }
    }
    return i;
  }

  /** Reads a class such as {@code TH1} or {@code OH12}, if one is there. */
  private int readClass(int start, Written atom) {
    if (start + 2 >= text.length() || "TASO".indexOf(text.charAt(start)) < 0) {
      return start;
    }
    int end = start + 2;
    while (end < text.length() && Character.isDigit(text.charAt(end))) {
      end++;
    }
    if (end == start + 2) {
      return start;
    }
    boolean tetrahedral = text.startsWith("TH", start);
    otherStereo |= !tetrahedral;
    atom.stereo =
        tetrahedral ? Stereo.ANTICLOCKWISE.flipped(text.charAt(end - 1) == '2') : Stereo.NONE;
    return end;
  }

  private void join(Link first, Link second, boolean ring) {
    first.to = second.from;
    second.to = first.from;
    first.slope = first.slope != 0 ? first.slope : -second.slope;
    second.slope = -first.slope;
    int order = stated.getOrDefault(bonds++, Math.max(first.loose, second.loose));
    if (order != 0 && first.from != second.from) {
      loose.add(new Structure.LooseBond(first.from, second.from, order));
      cuts.add(new Cut(first.start, first.end, ring ? "" : "."));
      if (ring) {
        cuts.add(new Cut(second.start, second.end, ""));
      }
    }
  }

  /** Completes the structure of the plain text, given the stereo group of each atom in one. */
  Structure addTo(Structure structure, Map<Integer, Integer> groups) {
    for (int atom = 0; atom < atoms.size(); atom++) {
      if (atoms.get(atom).stereo != Stereo.NONE) {
        addCentre(structure, atom, groups.getOrDefault(atom, groups.getOrDefault(EVERY_ATOM, 0)));
      }
    }
    for (int bond = 0; slopes && bond < structure.orders.length; bond++) {
      if (structure.orders[bond] == 2 && !structure.aromatic[bond]) {
        addDoubleBond(structure, structure.begins[bond], structure.ends[bond]);
      }
    }
    return structure.with(loose);
  }

  private void addCentre(Structure structure, int centre, int group) {
    Written atom = atoms.get(centre);
    int degree = 0;
    for (Link link = atom.first; link != null; link = link.next) {
      degree++;
    }
    if (degree > 4 || degree + structure.implicitHydrogens[centre] < 3) {
      otherStereo = true;
      return;
    }
    int[] listed = {centre, -1, -1, -1, -1};
    // What is implied stands right after the atom before.
    int place = atom.preceded ? 1 : 5 - degree;
    for (Link link = atom.first; link != null; link = link.next) {
      listed[place] = link.to;
      place += atom.preceded && place == 1 ? 5 - degree : 1;
    }
    structure.marks.add(new StereoMark(atom.stereo, listed, group));
  }

  private void addDoubleBond(Structure structure, int begin, int end) {
    Link first = sloped(begin);
    Link second = sloped(end);
    if (first != null && second != null) {
      Stereo stereo = first.slope == second.slope ? Stereo.TOGETHER : Stereo.OPPOSITE;
      structure.marks.add(new StereoMark(stereo, new int[] {begin, end, first.to, second.to}, 0));
    }
  }

  /** A link of the atom that has a slope; null if none has, or if two contradict each other. */
  private @Nullable Link sloped(int atom) {
    Link found = null;
    for (Link link = atoms.get(atom).first; link != null; link = link.next) {
      if (link.slope != 0 && found != null && link.slope == found.slope) {
        return null;
      }
      found = link.slope != 0 ? link : found;
    }
    return found;
  }
}

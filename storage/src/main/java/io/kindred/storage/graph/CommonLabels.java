package io.kindred.storage.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The labels that have the same number in every stored graph: none, small whole numbers and the
 * chemical elements. They need no dictionary, so stored graphs move freely between collections. The
 * numbering is part of the stored form.
 */
public final class CommonLabels {
  /** The number of the empty label. */
  public static final int NONE = 0;

  private static final int SMALL_NUMBERS = 32;
  private static final String ELEMENTS =
      "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se"
          + " Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu"
          + " Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U"
          + " Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og";

  private static final List<String> LABELS = new ArrayList<>();
  private static final Map<String, Integer> NUMBERS = new HashMap<>();

  static {
    LABELS.add("");
    for (int i = 0; i < SMALL_NUMBERS; i++) {
      LABELS.add(Integer.toString(i));
    }
    Collections.addAll(LABELS, ELEMENTS.split(" ", -1));
    for (String label : LABELS) {
      NUMBERS.put(label, NUMBERS.size());
    }
  }

  /** How many there are. A graph numbers its other labels from here on. */
  public static final int COUNT = LABELS.size();

  private CommonLabels() {}

  /** The label's number, or -1 if it is not a common one. */
  public static int numberOf(String label) {
    return NUMBERS.getOrDefault(label, -1);
  }

  static String label(int number) {
    return LABELS.get(number);
  }

  /** The atomic number of the label with this number, or 0 if it is no element. */
  public static int element(int number) {
    return number > SMALL_NUMBERS && number < COUNT ? number - SMALL_NUMBERS : 0;
  }

  /** The symbol of an atomic number, or the empty label if there is no such element. */
  public static String symbol(int element) {
    return element > 0 && element < COUNT - SMALL_NUMBERS ? label(element + SMALL_NUMBERS) : "";
  }
}

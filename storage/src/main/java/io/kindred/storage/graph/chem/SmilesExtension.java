package io.kindred.storage.graph.chem;

import io.kindred.storage.graph.AtomDetail;
import io.kindred.storage.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The fields of a CXSMILES extension, between bars, that bear on a molecule or a query. */
final class SmilesExtension {
  private static final SmilesExtension NONE = new SmilesExtension();

  /** Atom labels, coordinates, or a name and a colon with all up to the next of these. */
  private static final Pattern FIELD =
      Pattern.compile("\\$[^$]*+\\$|\\([^)]*+\\)|[&^]?\\w++(?::(?:[^,]++|,(?=\\d))*+)?");

  private static final Pattern PLAIN_LABEL = Pattern.compile("|\\*|_?R[\\d#']*|_AP\\d*|star_e");

  private final Map<Integer, Integer> groups = new HashMap<>();
  private final Map<Integer, Integer> loose = new HashMap<>();
  private final Map<String, List<String>> fields = new LinkedHashMap<>();
  private List<String> labels = List.of();

  private SmilesExtension() {}

  /** The extension at the start of the text after a SMILES, if there is one. */
  static SmilesExtension of(String rest) throws IOException {
    String text = rest.strip();
    int end = text.startsWith("|") ? text.indexOf('|', 1) : -1;
    if (end < 0) {
      return NONE;
    }
    SmilesExtension extension = new SmilesExtension();
    for (var field = FIELD.matcher(text.substring(1, end)); field.find(); ) {
      extension.read(field.group());
    }
    return extension;
  }

  private void read(String field) throws IOException {
    if (field.startsWith("$") && !field.startsWith("$_AV:")) {
      labels = List.of(field.substring(1, field.length() - 1).split(";", -1));
    } else if (!field.startsWith("$") && !field.startsWith("(")) {
      String[] parts = field.split(":", 2);
      String name = parts[0];
      List<String> values = parts.length < 2 ? List.of() : List.of(parts[1].split(",", -1));
      fields.computeIfAbsent(name, unused -> new ArrayList<>()).addAll(values);
      for (String value : values) {
        if (name.matches("[&o]\\d{1,4}")) {
          int n = number(name.substring(1));
          groups.put(
              number(value), name.startsWith("&") ? AtomDetail.racemic(n) : AtomDetail.relative(n));
        } else if (name.matches("[CHZ]")) {
          loose.put(
              number(value.substring(value.indexOf('.') + 1)),
              name.equals("C") ? Structure.DATIVE : Structure.ZERO_ORDER);
        }
      }
    }
  }

  boolean isEmpty() {
    return labels.isEmpty() && fields.isEmpty();
  }

  /** The orders of the dative and zero-order bonds, by the bonds' numbers. */
  Map<Integer, Integer> looseBonds() {
    return loose;
  }

  /** The {@link AtomDetail#group} of each atom that is in one. */
  Map<Integer, Integer> stereoGroups() {
    if (!fields.containsKey("r") || !groups.isEmpty() || fields.containsKey("a")) {
      return groups;
    }
    return Map.of(SmilesMarks.EVERY_ATOM, AtomDetail.racemic(1));
  }

  /** Adds what the fields demand of a hit, and refuses those that no search honours. */
  void addTo(QueryFeatures features) throws IOException {
    for (int atom = 0; atom < labels.size(); atom++) {
      String label = labels.get(atom);
      if (!PLAIN_LABEL.matcher(label).matches()
          && features.isOpen(atom)
          && !features.setGeneric(atom, label.replaceFirst("_[pe]$", ""))) {
        features.warnOfAlias(label);
      }
    }
    for (Map.Entry<String, List<String>> field : fields.entrySet()) {
      switch (field.getKey()) {
        case "m" -> throw UnsupportedFeature.positionVariation();
        case "LN" -> throw UnsupportedFeature.linkNodes();
        case "RG", "LOG" -> throw UnsupportedFeature.rGroups();
        case "Sg" -> features.warnOfRepeats();
        case "c", "t" -> features.warnOfOtherStereo();
        case "u", "rb", "s" -> {
          for (String value : field.getValue()) {
            demand(features, field.getKey(), value.split(":", -1));
          }
        }
        default -> {}
      }
    }
  }

  private static void demand(QueryFeatures features, String name, String[] value)
      throws IOException {
    int atom = number(value[0]);
    if (name.equals("u")) {
      features.demandUnsaturation(atom);
      return;
    }
    String last = value[value.length - 1];
    int count = last.equals("*") ? QueryFeatures.AS_DRAWN : number(last);
    if (name.equals("rb")) {
      features.demandRingBonds(atom, count);
    } else {
      features.demandSubstituents(atom, count);
    }
  }

  private static int number(String digits) throws IOException {
    if (!digits.matches("\\d{1,6}")) {
      throw new IOException("its CXSMILES extension needs a number at " + Words.quote(digits));
    }
    return Integer.parseInt(digits);
  }
}

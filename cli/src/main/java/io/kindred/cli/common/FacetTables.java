package io.kindred.cli.common;

import io.kindred.index.FacetCount;
import java.util.List;
import java.util.Map;

/** Prints the counts of metadata values, for people. */
public final class FacetTables {
  private FacetTables() {}

  public static void print(Map<String, List<FacetCount>> facets, Console console) {
    TextTable table = new TextTable("facet", "value", "count");
    facets.forEach(
        (name, counts) -> counts.forEach(one -> table.add(name, one.value(), one.count())));
    table.printTo(console);
  }
}

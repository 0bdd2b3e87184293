package io.kindred.eval.protocol;

/**
 * One data set of the protocol.
 *
 * @param source a TU data set, by its folder's name
 * @param graphs in the corpus
 * @param queries in all three splits
 */
record Case(String source, Criterion criterion, int graphs, int queries) {
  private static final int QUICK_GRAPHS = 300;
  private static final int QUICK_QUERIES = 25;

  Case quick() {
    return new Case(source, criterion, QUICK_GRAPHS, QUICK_QUERIES);
  }

  String title() {
    return source.replace('_', '-') + ", " + criterion;
  }
}

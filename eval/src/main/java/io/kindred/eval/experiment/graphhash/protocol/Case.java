package io.kindred.eval.experiment.graphhash.protocol;

/**
 * One data set of the protocol.
 *
 * @param source a TU data set, by its folder's name
 * @param graphs in the corpus
 * @param queries in all three splits
 * @param steps of each encoder's training
 */
record Case(String source, RelevanceRule criterion, int graphs, int queries, int steps) {
  private static final int QUICK_GRAPHS = 300;
  private static final int QUICK_QUERIES = 25;
  private static final int QUICK_STEPS = 4;

  Case quick() {
    return new Case(source, criterion, QUICK_GRAPHS, QUICK_QUERIES, QUICK_STEPS);
  }

  String title() {
    return source.replace('_', '-') + ", " + criterion;
  }
}

package io.kindred.embedders.lineage.align;

/** A layer of each model, turned so that rows face rows. */
record Pair(OrientedLayer query, OrientedLayer candidate) {
  Pair transpose() {
    return new Pair(query.transpose(), candidate.transpose());
  }

  int taps() {
    return query.taps();
  }

  NeuronPairs rowsInPlace() {
    return NeuronPairs.inPlace(query.rows(), candidate.rows());
  }

  NeuronPairs columnsInPlace() {
    return NeuronPairs.inPlace(query.columns(), candidate.columns());
  }

  boolean sameRows() {
    return query.rows().length() == candidate.rows().length();
  }

  boolean sameColumns() {
    return query.columns().length() == candidate.columns().length();
  }

  boolean sameShape() {
    return sameRows() && sameColumns();
  }

  /** Whether either sketch lacks some of the rows, so that not every row has a partner. */
  boolean rowsSampled() {
    return !query.rows().whole() || !candidate.rows().whole();
  }

  /** These rows of the candidate, with the linked columns in the query's order and signs. */
  float[][] candidateRows(int[] rows, NeuronPairs columns) {
    float[][] block = candidate.gather(rows, columns.candidate());
    float[] signs = new float[columns.size() * taps()];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = columns.signs()[i / taps()];
    }
    for (float[] row : block) {
      for (int i = 0; i < signs.length; i++) {
        row[i] *= signs[i];
      }
    }
    return block;
  }
}

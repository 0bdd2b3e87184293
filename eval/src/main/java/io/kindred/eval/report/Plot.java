package io.kindred.eval.report;

/**
 * Lines to draw from a table's rows. Each component names a column.
 *
 * @param series rows with the same value here make one line, in their order
 */
public record Plot(String series, String x, String y, Scale scale) {
  /** Of the x axis. */
  public enum Scale {
    LINEAR,
    LOGARITHMIC
  }
}

/** Writes a run's tables as JSON, CSV and one self-contained HTML page with plots. */
package io.kindred.eval.report;

/** The modes that rank graphs, judged by outside truth beside what a user would take instead. */
package io.kindred.eval.bench.similar;

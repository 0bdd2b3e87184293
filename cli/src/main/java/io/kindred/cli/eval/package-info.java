/** The commands that score runs, and run experiments and benchmarks. */
package io.kindred.cli.eval;

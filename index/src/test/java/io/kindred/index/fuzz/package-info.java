/**
 * Fuzzes Kindred's readers with Jazzer; {@code .ci/fuzz} runs it. To add a reader, give it a row in
 * {@link io.kindred.index.fuzz.Targets}.
 */
package io.kindred.index.fuzz;

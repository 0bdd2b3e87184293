/**
 * The back end on {@code float[]}. Its inner loops use the Vector API when the JVM has {@code
 * --add-modules jdk.incubator.vector}, and plain loops otherwise.
 */
package io.kindred.embedders.tensor.simd;

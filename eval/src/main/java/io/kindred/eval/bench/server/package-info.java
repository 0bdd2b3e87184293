/**
 * Benchmarks of the server. They need both it and the evaluation module, which meet only here. Each
 * starts its own server on the loopback address.
 */
package io.kindred.eval.bench.server;

/**
 * Layers and optimisers on the tape. A layer declares its weights in a {@link
 * io.kindred.embedders.nn.Parameters} store when it is built, so one constructor serves both a new
 * model and a loaded one. Layers hold no other state, and are thread-safe while nothing trains
 * them.
 */
package io.kindred.embedders.nn;

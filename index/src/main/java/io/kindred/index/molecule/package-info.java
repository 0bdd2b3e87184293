/** Chemistry that is worked out from a stored graph: rings, valences, parents and properties. */
package io.kindred.index.molecule;

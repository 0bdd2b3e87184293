/** Files of molecules: SMILES lists, SDF and MOL files, and tables with a SMILES column. */
package io.kindred.storage.graph.read.molecule;

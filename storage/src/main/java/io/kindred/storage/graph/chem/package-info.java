/** Molecules as heavy-atom graphs: SMILES and molfiles in, SMILES and CDK containers out. */
package io.kindred.storage.graph.chem;

/**
 * The one model of a substructure query, behind SMARTS, molfiles with query features, CXSMILES and
 * SMILES: a condition for each atom, and the kinds of bond that each bond admits.
 */
package io.kindred.storage.graph.query;

/**
 * Tables as people save them: CSV, TSV and xlsx, with their header found and their columns typed.
 */
package io.kindred.storage.table;

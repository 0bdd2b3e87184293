/**
 * Reads Parquet files. Apache Parquet's own library decodes the metadata and the columns, and
 * assembles the records. Its reader of files needs Hadoop, so the pages are fetched here.
 */
package io.kindred.storage.table.parquet;

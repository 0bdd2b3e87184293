/**
 * Bulk indexing on Apache Spark. {@link io.kindred.spark.SparkIndex} is the entry point, and {@link
 * io.kindred.spark.BulkRun} shows the steps.
 */
package io.kindred.spark;

package io.kindred.spark;

import java.io.IOException;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine;

/** The entry point for {@code spark-submit}. It fails by throwing, as cluster managers expect. */
public final class SparkIndex {
  private SparkIndex() {}

  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    JobOptions options = new JobOptions();
    CommandLine line =
        new CommandLine(options).setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    if (line.parseArgs(args).isUsageHelpRequested()) {
      line.usage(System.out);
      return;
    }
    options.validate();
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "kindred-spark")
            // The shuffle carries Java records, which Spark's Kryo cannot build.
            .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      System.out.println(new BulkRun(spark, options).run().describe(options));
    }
  }
}

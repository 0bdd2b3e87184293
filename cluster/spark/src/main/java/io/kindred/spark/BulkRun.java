package io.kindred.spark;

import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.Kind;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.index.write.ShardWriter;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.lucene.util.IOUtils;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** The driver's part: list the files, shuffle by id, settle the encoders, build, publish. */
final class BulkRun {
  private final JavaSparkContext spark;
  private final JobOptions options;
  private final Configuration hadoop;

  BulkRun(JavaSparkContext spark, JobOptions options) {
    this.spark = spark;
    this.options = options;
    hadoop = spark.hadoopConfiguration();
  }

  Summary run() throws IOException {
    Output output = Output.at(options.output, hadoop);
    try (Mirror local = new Mirror(hadoop)) {
      return run(output, local.scratch("template"));
    } catch (Exception e) {
      // Spark's own exception is a checked one that its Java API does not declare.
      if (e instanceof SparkException && e.getCause() instanceof KindredException explained) {
        throw explained;
      }
      throw e;
    } finally {
      IOUtils.closeWhileHandlingException(() -> output.work().delete(hadoop));
    }
  }

  private Summary run(Output output, Path templateFolder) throws IOException {
    MetadataTable table = MetadataTable.read(options, hadoop);
    ClusterLoad.Shards layout =
        new ClusterLoad.Shards(options.opensearchShards, options.opensearchReplicas);
    Plan plan =
        new Plan(
            options,
            Objects.requireNonNullElse(options.shards, spark.defaultParallelism()),
            spark.broadcast(InputFile.list(options.paths, hadoop)),
            spark.broadcast(new SerializableConfiguration(hadoop)));
    JavaPairRDD<ShuffleKey, Entry> entries = shuffle(plan, templateFolder);
    Broadcast<Template> template = spark.broadcast(Template.of(templateFolder, table.content()));
    URI url = options.opensearch;
    ClusterLoad load = url == null ? null : ClusterLoad.prepare(url, templateFolder, layout);
    ShardTask task = new ShardTask(plan, template, output, load);
    Summary summary;
    try {
      List<ShardTask.Result> results = buildShards(entries, task);
      summary = summarize(results, table);
      output.publish(results, summary, hadoop);
    } catch (Throwable e) { // Spark throws checked exceptions that it does not declare.
      IOUtils.closeWhileHandlingException(load == null ? null : load::abandon);
      throw e;
    }
    if (load != null) {
      // If this fails, the folder and the index stay, and the message says how to publish.
      load.publish(summary.items());
    }
    return summary;
  }

  /** Sorts the entries into shards, and makes the template, which may depend on them. */
  private JavaPairRDD<ShuffleKey, Entry> shuffle(Plan plan, Path templateFolder)
      throws IOException {
    IndexRequest.Builder request = options.request();
    for (String path : options.encoders) {
      HadoopFile file = HadoopFile.named(path, hadoop);
      Internals.addEncoder(request, Source.of(file.uri(), file.readAll(hadoop)));
    }
    ModelSurvey models = options.kind == Kind.MODELS ? new ModelSurvey(spark, plan) : null;
    JavaPairRDD<ShuffleKey, Entry> entries =
        (models != null ? models.entries(spark) : GraphEntries.read(spark, plan))
            .repartitionAndSortWithinPartitions(new ShuffleKey.ByShard(plan.shards()));
    if (models == null && options.encoders.isEmpty()) {
      // Spark keeps the shuffle's files, so the input is still read only once.
      List<Graph> sample = DriverSample.draw(entries);
      for (int i = 0; i < sample.size(); i++) {
        request.graph(Integer.toString(i), sample.get(i), Metadata.EMPTY);
      }
    }
    ShardWriter.makeTemplate(
        templateFolder, Internals.job(request.build()), models != null && models.hasOnnx());
    return entries;
  }

  private List<ShardTask.Result> buildShards(
      JavaPairRDD<ShuffleKey, Entry> entries, ShardTask task) {
    JavaRDD<ShardTask.Result> shards =
        entries.mapPartitions(shard -> List.of(task.build(shard)).iterator());
    try (RunningTasks awaited = RunningTasks.ofNextJob(spark)) {
      return shards.collect();
    }
  }

  private Summary summarize(List<ShardTask.Result> results, MetadataTable table) {
    long rowsUsed = results.stream().mapToLong(ShardTask.Result::rowsUsed).sum();
    Summary summary =
        results.stream()
            .map(ShardTask.Result::summary)
            .reduce(Summary.ofWarnings(table.warnings(rowsUsed)), Summary::plus);
    if (summary.items() == 0) {
      String cause =
          results.stream()
              .map(ShardTask.Result::firstFault)
              .filter(fault -> !fault.isEmpty())
              .findFirst()
              .orElse("%s: found no %s (see --kind)".formatted(options.paths.get(0), options.kind));
      throw new KindredException(cause + "; nothing was indexed");
    }
    return summary;
  }
}

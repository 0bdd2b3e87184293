package io.kindred.spark;

import io.kindred.index.write.RunIds;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** What every task knows of the run. */
record Plan(
    JobOptions options,
    int shards,
    Broadcast<List<InputFile>> files,
    Broadcast<SerializableConfiguration> configuration)
    implements Serializable {

  Configuration hadoop() {
    return configuration.value().value();
  }

  InputFile file(int number) {
    return files.value().get(number);
  }

  /**
   * Records that may compete for an id meet in one shard, which then numbers them as one run does.
   */
  int shardOf(String ownId) {
    BytesRef stem = new BytesRef(RunIds.stem(options.idPrefix + ownId));
    return Math.floorMod(StringHelper.murmurhash3_x86_32(stem, 0), shards);
  }

  /** The files' numbers, in at most this many tasks of neighbouring files. */
  JavaRDD<Integer> fileNumbers(JavaSparkContext spark, int tasks) {
    int count = files.value().size();
    return spark.parallelize(
        new ArrayList<>(IntStream.range(0, count).boxed().toList()),
        Math.max(1, Math.min(count, tasks)));
  }
}

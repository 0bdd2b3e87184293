package io.kindred.spark;

import static java.util.Objects.requireNonNull;

import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.remote.ClusterLoad;
import io.kindred.index.store.Store;
import io.kindred.index.write.IndexJob;
import io.kindred.index.write.ShardWriter;
import io.kindred.storage.Progress;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Builds one shard on the local disk, and hands it in under a folder of the attempt's own. The
 * driver takes only the attempt that Spark accepts, so retries and speculation add nothing.
 *
 * @param load where the items go in place of the folder; it ignores those that it has already
 */
record ShardTask(Plan plan, Broadcast<Template> template, Output output, @Nullable ClusterLoad load)
    implements Serializable {

  /**
   * What an attempt left.
   *
   * @param keptShard false if it had no items, or sent them to OpenSearch
   * @param firstFault the message of its first rejection, or empty
   * @param rowsUsed how many rows of the metadata table named one of its items
   */
  record Result(
      int shard,
      HadoopFile attempt,
      boolean keptShard,
      Summary summary,
      String firstFault,
      int rowsUsed)
      implements Serializable {}

  Result build(Iterator<Tuple2<ShuffleKey, Entry>> entries) throws IOException {
    TaskContext task = TaskContext.get();
    HadoopFile attempt = output.attempt(task.taskAttemptId());
    try (Mirror mirror = new Mirror(plan.hadoop());
        Rejections rejections = new Rejections(attempt.child(Output.REJECTED), plan)) {
      Path folder = mirror.scratch("shard");
      template.value().unpack(folder);
      Filling filling;
      ShardWriter.Written written;
      try (Store store = new Store(folder);
          ShardWriter writer = ShardWriter.open(store, job(), heapOfTask())) {
        filling = new Filling(writer, mirror, rejections);
        while (entries.hasNext()) {
          Tuple2<ShuffleKey, Entry> next = entries.next();
          filling.add(plan.file(next._1().file()), next._2());
        }
        written = writer.finish();
      }
      boolean keep = load == null && written.summary().items() > 0;
      if (keep) {
        upload(folder, attempt.child(Output.SHARD));
      } else if (load != null) {
        load.load(folder, Progress.NONE);
      }
      return new Result(
          task.partitionId(),
          attempt,
          keep,
          filling.summary(written.summary()),
          rejections.first(),
          written.rowsUsed());
    }
  }

  private IndexJob job() {
    IndexRequest.Builder request = plan.options().request();
    byte[] table = template.value().table();
    if (table != null) {
      Internals.setMetadata(request, Source.of(requireNonNull(plan.options().metadata), table));
    }
    return Internals.job(request.build());
  }

  /** An executor's tasks share a quarter of its heap, as Spark claims most of the rest. */
  private static long heapOfTask() {
    Runtime runtime = Runtime.getRuntime();
    int tasks = SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
    return runtime.maxMemory() / 4 / tasks;
  }

  private void upload(Path folder, HadoopFile target) throws IOException {
    for (String name : Template.filesOf(folder)) {
      try (OutputStream out = target.child(name).create(plan.hadoop())) {
        Files.copy(folder.resolve(name), out);
      }
    }
  }
}

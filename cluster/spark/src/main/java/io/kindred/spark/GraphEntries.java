package io.kindred.spark;

import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.index.input.Uploads;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Cuts graph files into the entries of the shuffle. */
final class GraphEntries {
  /** Files differ in size, so many small tasks balance better than few large ones. */
  private static final int MOST_TASKS = 10_000;

  private GraphEntries() {}

  static JavaPairRDD<ShuffleKey, Entry> read(JavaSparkContext spark, Plan plan) {
    return plan.fileNumbers(spark, MOST_TASKS).mapPartitionsToPair(files -> read(files, plan));
  }

  private static Iterator<Tuple2<ShuffleKey, Entry>> read(Iterator<Integer> files, Plan plan)
      throws IOException {
    Spool spool = Spool.forThisTask();
    try (Mirror mirror = new Mirror(plan.hadoop())) {
      while (files.hasNext()) {
        int file = files.next();
        long[] number = {0};
        readFile(
            plan.file(file),
            plan,
            mirror,
            entry -> {
              int shard =
                  entry instanceof Entry.GraphEntry graph
                      ? plan.shardOf(graph.id())
                      : file % plan.shards();
              spool.add(new ShuffleKey(shard, file, number[0]++), entry);
            });
      }
    }
    return spool.replay();
  }

  private static void readFile(InputFile file, Plan plan, Mirror mirror, Consumer<Entry> out)
      throws IOException {
    List<Path> copies = new ArrayList<>(List.of(mirror.fetch(file.file())));
    for (HadoopFile part : InputFile.otherParts(file.file(), plan.hadoop())) {
      copies.add(mirror.fetch(part));
    }
    Input input = file.at(copies.get(0));
    ReadOptions reading = plan.options().reading();
    if (Selection.of(List.of(input), Kind.GRAPHS, reading).inputs().isEmpty()) {
      out.accept(new Entry.PassedOver());
    } else {
      try {
        GraphFiles.read(input.source(), reading, record -> out.accept(Entry.of(record, mirror)))
            .notes()
            .forEach(
                note -> out.accept(new Entry.Note(mirror.restore(input.source() + ": " + note))));
      } catch (InputException fault) {
        out.accept(
            Uploads.isCheckpoint(input.source())
                ? new Entry.Fault(file.file().uri(), "this is a model, and needs --kind models")
                : Entry.Fault.of(mirror.restore(fault)));
      }
    }
    for (Path copy : copies) {
      mirror.release(copy);
    }
  }
}

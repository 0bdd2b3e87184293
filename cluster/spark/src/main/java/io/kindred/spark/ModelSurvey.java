package io.kindred.spark;

import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.onnx.OnnxFormat;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Finds out which files are models, and which only belong to one, as shards and settings do. */
final class ModelSurvey {
  private record Finding(int file, boolean model, boolean onnx, List<HadoopFile> companions)
      implements Serializable {}

  private final Plan plan;
  private final List<Finding> findings;

  /** Reads every file. */
  ModelSurvey(JavaSparkContext spark, Plan plan) {
    this.plan = plan;
    findings =
        plan.fileNumbers(spark, plan.shards())
            .mapPartitions(files -> examine(files, plan))
            .collect();
  }

  private static Iterator<Finding> examine(Iterator<Integer> files, Plan plan) throws IOException {
    List<Finding> findings = new ArrayList<>();
    try (Mirror mirror = new Mirror(plan.hadoop())) {
      while (files.hasNext()) {
        int number = files.next();
        HadoopFile file = plan.file(number).file();
        mirror.layOutNeighbours(file);
        Path copy = mirror.fetch(file);
        boolean model = CheckpointFiles.recognises(copy);
        List<Path> companions = model ? CheckpointFiles.companions(copy) : List.of();
        findings.add(
            new Finding(
                number,
                model,
                model && new OnnxFormat().recognises(Bytes.of(copy)),
                companions.stream().map(mirror::original).toList()));
        mirror.release(copy);
      }
    }
    return findings.iterator();
  }

  boolean hasOnnx() {
    return findings.stream().anyMatch(Finding::onnx);
  }

  /**
   * One entry for each file that belongs to no other. A named one stays, to have its fault told.
   */
  JavaPairRDD<ShuffleKey, Entry> entries(JavaSparkContext spark) {
    Set<HadoopFile> companions = new HashSet<>();
    findings.forEach(finding -> companions.addAll(finding.companions));
    List<Tuple2<ShuffleKey, Entry>> entries = new ArrayList<>();
    for (Finding finding : findings) {
      InputFile input = plan.file(finding.file);
      if (!companions.contains(input.file())) {
        entries.add(
            new Tuple2<>(
                new ShuffleKey(plan.shardOf(input.relativeName()), finding.file, 0),
                finding.model || input.named() ? new Entry.Model() : new Entry.PassedOver()));
      }
    }
    return spark.parallelizePairs(entries, 1);
  }
}

package io.kindred.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.store.ShardMerge;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.lucene.util.IOUtils;

/**
 * The run's folder. It is put together in a hidden folder beside it, and appears by one rename.
 * Where a rename is a copy, as on an object store, it is marked as unfinished until all of it is
 * there.
 *
 * @param work the hidden folder
 */
record Output(HadoopFile target, HadoopFile work) implements Serializable {
  static final String SHARD = "shard";
  static final String REJECTED = "rejected";
  static final String SUMMARY = "summary.json";

  private static final Pattern RENAMES_AT_ONCE = Pattern.compile("(file|s?(web)?hdfs|viewfs):.*");

  static Output at(String path, Configuration hadoop) throws IOException {
    HadoopFile target = HadoopFile.named(path, hadoop);
    if (target.exists(hadoop)) {
      throw new InputException(target.uri(), "it exists; name a new folder for the shards");
    }
    return new Output(target, target.parent().child("." + target.name() + "-" + UUID.randomUUID()));
  }

  /** The folder that only this attempt at a task writes to. */
  HadoopFile attempt(long id) {
    return work.child("attempt-" + id);
  }

  /** Gathers what the accepted attempts left, and shows it. */
  void publish(List<ShardTask.Result> results, Summary summary, Configuration hadoop)
      throws IOException {
    HadoopFile whole = work.child("whole");
    for (ShardTask.Result result : results) {
      String name = "%s-%05d".formatted(SHARD, result.shard());
      if (result.keptShard()) {
        result.attempt().child(SHARD).moveTo(whole.child(name), hadoop);
      }
      if (result.summary().rejected() > 0) {
        result
            .attempt()
            .child(REJECTED)
            .moveTo(whole.child(REJECTED).child(name + ".jsonl"), hadoop);
      }
    }
    try (OutputStream out = whole.child(SUMMARY).create(hadoop)) {
      out.write((summary.toJson() + "\n").getBytes(UTF_8));
    }
    if (RENAMES_AT_ONCE.matcher(target.system()).matches()) {
      whole.moveTo(target, hadoop);
    } else {
      moveInParts(whole, hadoop);
    }
  }

  private void moveInParts(HadoopFile whole, Configuration hadoop) throws IOException {
    if (target.exists(hadoop)) {
      throw new InputException(target.uri(), "it has appeared since the job began");
    }
    HadoopFile mark = target.child(ShardMerge.UNFINISHED);
    mark.create(hadoop).close();
    try {
      for (FileStatus part : whole.list(hadoop)) {
        String name = HadoopFile.of(part).name();
        if (!name.equals(SUMMARY)) {
          whole.child(name).moveTo(target.child(name), hadoop);
        }
      }
      whole.child(SUMMARY).moveTo(target.child(SUMMARY), hadoop);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(() -> takeBack(hadoop));
      throw e;
    }
    mark.delete(hadoop);
  }

  /** The mark goes last, as deleting a folder takes many steps too. */
  private void takeBack(Configuration hadoop) throws IOException {
    for (FileStatus part : target.list(hadoop)) {
      if (!HadoopFile.of(part).name().equals(ShardMerge.UNFINISHED)) {
        HadoopFile.of(part).delete(hadoop);
      }
    }
    target.delete(hadoop);
  }
}

package io.kindred.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;

/**
 * The run's folder. It is put together in a hidden folder beside it, and appears by one rename.
 *
 * @param work the hidden folder
 */
record Output(HadoopFile target, HadoopFile work) implements Serializable {
  static final String SHARD = "shard";
  static final String REJECTED = "rejected";
  static final String SUMMARY = "summary.json";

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
    whole.moveTo(target, hadoop);
  }
}

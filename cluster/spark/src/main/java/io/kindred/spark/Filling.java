package io.kindred.spark;

import io.kindred.index.IndexSummary;
import io.kindred.index.write.ShardWriter;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StandardNames;
import io.kindred.storage.checkpoint.binary.Siblings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Takes a shard's entries in the run's order, and gives each to the writer or the rejections. */
final class Filling {
  private final ShardWriter writer;
  private final Mirror mirror;
  private final Rejections rejections;
  private final List<String> notes = new ArrayList<>();
  private long passedOver;

  Filling(ShardWriter writer, Mirror mirror, Rejections rejections) {
    this.writer = writer;
    this.mirror = mirror;
    this.rejections = rejections;
  }

  void add(InputFile from, Entry entry) throws IOException {
    if (entry instanceof Entry.GraphEntry graph) {
      try {
        writer.addGraph(graph.pending());
      } catch (InputException fault) {
        rejections.add(from, fault);
      }
    } else if (entry instanceof Entry.Model) {
      addModel(from);
    } else if (entry instanceof Entry.Fault fault) {
      rejections.add(from, new InputException(fault.place(), fault.reason()));
    } else if (entry instanceof Entry.Note note) {
      notes.add(note.text());
    } else {
      passedOver++;
    }
  }

  private void addModel(InputFile model) throws IOException {
    mirror.layOutNeighbours(model.file());
    Path copy = mirror.fetch(model.file());
    List<Path> companions = new ArrayList<>(CheckpointFiles.companions(copy));
    companions.addAll(Siblings.present(copy, StandardNames.CONSULTED));
    for (Path companion : companions) {
      mirror.fetch(mirror.original(companion));
    }
    try {
      writer.addModel(model.at(copy), model.file().origin());
    } catch (InputException fault) {
      rejections.add(model, mirror.restore(fault));
    }
    mirror.release(copy);
    for (Path companion : companions) {
      mirror.release(companion);
    }
  }

  /** What the writer did, with what never reached it. */
  Summary summary(IndexSummary written) {
    List<String> warnings = new ArrayList<>(notes);
    written.warnings().forEach(warning -> warnings.add(mirror.restore(warning)));
    return new Summary(
        written.items(),
        rejections.count(),
        written.repeats(),
        written.renamed(),
        passedOver,
        warnings);
  }
}

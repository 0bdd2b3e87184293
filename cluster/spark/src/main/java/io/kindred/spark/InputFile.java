package io.kindred.spark;

import io.kindred.index.input.ModelStores;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.graph.read.plain.DataSetFiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** A file of the run; see {@link Input}. */
record InputFile(HadoopFile file, String relativeName, boolean named) implements Serializable {
  /** The files that {@code kindred index} would take from these paths, in its order. */
  static List<InputFile> list(List<String> paths, Configuration hadoop) throws IOException {
    try (Mirror mirror = new Mirror(hadoop)) {
      List<Path> standIns = new ArrayList<>();
      for (String path : paths) {
        HadoopFile given = HadoopFile.named(path, hadoop);
        if (given.isFolder(hadoop)) {
          standIns.add(mirror.layOutTree(given));
        } else {
          standIns.add(mirror.standIn(given));
          for (HadoopFile part : otherParts(given, hadoop)) {
            mirror.standIn(part);
          }
        }
      }
      List<Input> inputs = Inputs.expand(standIns);
      for (Input input : inputs) {
        if (ModelStores.isRead(input)) {
          mirror.fetch(mirror.original(input.source().path().orElseThrow()));
        }
      }
      return ModelStores.arrange(inputs).stream()
          .map(
              input ->
                  new InputFile(
                      mirror.original(input.source().path().orElseThrow()),
                      input.relativeName(),
                      input.named()))
          .toList();
    }
  }

  /** The other files of the data set that this one is part of, if it is. */
  static List<HadoopFile> otherParts(HadoopFile member, Configuration hadoop) throws IOException {
    List<HadoopFile> parts = new ArrayList<>();
    for (String name : DataSetFiles.possibleParts(member.name())) {
      HadoopFile part = member.parent().child(name);
      if (!name.equals(member.name()) && part.exists(hadoop)) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** This file as the readers see its local copy. */
  Input at(Path copy) {
    return new Input(Source.of(copy).withShortName(relativeName), relativeName, named);
  }
}

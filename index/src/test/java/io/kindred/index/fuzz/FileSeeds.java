package io.kindred.index.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.CheckpointSummary;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Seeds that are files of graphs or of models, or parts of such files. */
final class FileSeeds {
  /** Records are parsed apart from one another, so more would only cost time. */
  private static final int MOST_RECORDS = 20;

  private FileSeeds() {}

  /** The files of a folder below the project's root whose names match, without built copies. */
  static List<Path> fixtures(String folder, String names) throws IOException {
    Path root = Path.of(System.getProperty("kindred.root"), folder);
    try (Stream<Path> files = Files.walk(root)) {
      List<Path> found =
          files
              .filter(file -> file.getFileName().toString().matches(names))
              .filter(file -> !root.relativize(file).toString().contains("target"))
              .sorted()
              .toList();
      if (found.isEmpty()) {
        throw new IllegalArgumentException("nothing in " + folder + " is named " + names);
      }
      return found;
    }
  }

  static Seed.Reader graphs(String name, ReadOptions options) {
    return content -> {
      List<PendingRecord> records = new ArrayList<>();
      try {
        GraphFiles.read(Source.of(name, content), options, records::add);
      } finally {
        records.stream().limit(MOST_RECORDS).forEach(FileSeeds::parse);
      }
    };
  }

  private static void parse(PendingRecord record) {
    for (boolean query : new boolean[] {false, true}) {
      try {
        GraphCodec.encodeWhole((query ? record.parseQuery() : record.parse()).graph());
      } catch (InputException refusal) {
        Fuzzer.requireClear(refusal);
      }
    }
  }

  /** Writes the first file, and opens the second. */
  static Seed.Reader model(Path mutated, Path opened) {
    return content -> {
      Files.deleteIfExists(mutated);
      Files.write(mutated, content);
      CheckpointFiles.recognises(opened);
      CheckpointFiles.companions(opened);
      try (Checkpoint checkpoint = CheckpointFiles.open(opened)) {
        CheckpointSummary.of(checkpoint);
        var unused = checkpoint.graph().get();
      }
    };
  }

  /** A seed for each entry whose name matches, which is read in a sound zip with the others. */
  static List<Seed> entries(Path zip, String names, Seed.Reader reader) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (ZipFile file = new ZipFile(zip.toFile())) {
      for (ZipEntry entry : file.stream().toList()) {
        entries.put(entry.getName(), file.getInputStream(entry).readAllBytes());
      }
    }
    return entries(entries, names, reader);
  }

  static List<Seed> entries(Map<String, String> texts, Seed.Reader reader) {
    Map<String, byte[]> entries = new TreeMap<>();
    texts.forEach((name, text) -> entries.put(name, text.getBytes(UTF_8)));
    return entries(entries, ".*", reader);
  }

  private static List<Seed> entries(Map<String, byte[]> entries, String names, Seed.Reader reader) {
    List<Seed> seeds = new ArrayList<>();
    entries.forEach(
        (name, original) -> {
          if (name.matches(names)) {
            seeds.add(new Seed(original, content -> reader.read(zip(entries, name, content))));
          }
        });
    return seeds;
  }

  private static byte[] zip(Map<String, byte[]> entries, String replaced, byte[] replacement)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setMethod(ZipOutputStream.STORED);
      for (String name : entries.keySet()) {
        byte[] content = name.equals(replaced) ? replacement : entries.get(name);
        CRC32 crc = new CRC32();
        crc.update(content);
        ZipEntry entry = new ZipEntry(name);
        entry.setTime(0);
        entry.setSize(content.length);
        entry.setCrc(crc.getValue());
        out.putNextEntry(entry);
        out.write(content);
      }
    }
    return bytes.toByteArray();
  }
}

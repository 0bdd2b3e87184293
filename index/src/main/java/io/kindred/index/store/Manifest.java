package io.kindred.index.store;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Task;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.storage.KindredException;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * What a commit says of its collection. It lives in Lucene's commit data, so that items and the
 * encoders that hashed them switch together.
 *
 * @param format the version of the fields, the stored forms and the terms. Writes keep it, and a
 *     reindex raises it to {@link #FORMAT}
 * @param encoders oldest first
 * @param hnsw whether each encoder has a {@link NeighbourGraph}
 * @param tanimoto whether graphs have their {@link Fields#FINGERPRINT}
 * @param inchiKeys whether molecules have their {@link Fields#INCHI_KEY}
 * @param earlierSketches whether sketches of format 1 may have been carried into a later format
 * @param reading the options that its graphs were read with, which apply to queries
 */
public record Manifest(
    int format,
    Kind kind,
    List<EncoderEntry> encoders,
    boolean hnsw,
    boolean tanimoto,
    boolean inchiKeys,
    boolean earlierSketches,
    ReadOptions reading) {
  /** The format of new collections. */
  public static final int FORMAT = 2;

  private static final String FORMAT_KEY = "kindred.format";
  private static final String READING = "reading.";

  public Manifest {
    encoders = List.copyOf(encoders);
  }

  /** That of a new collection. */
  public static Manifest empty(Kind kind) {
    return new Manifest(FORMAT, kind, List.of(), false, false, false, false, ReadOptions.DEFAULT);
  }

  /** With this encoder as the newest, in place of any other of its name. */
  public Manifest with(EncoderEntry encoder) {
    List<EncoderEntry> changed = new ArrayList<>(encoders);
    changed.removeIf(entry -> entry.name().equals(encoder.name()));
    changed.add(encoder);
    return new Manifest(format, kind, changed, hnsw, tanimoto, inchiKeys, earlierSketches, reading);
  }

  public Manifest without(EncoderEntry encoder) {
    return new Manifest(
        format,
        kind,
        encoders.stream().filter(entry -> !entry.equals(encoder)).toList(),
        hnsw,
        tanimoto,
        inchiKeys,
        earlierSketches,
        reading);
  }

  public Manifest withHnsw(boolean wanted) {
    return new Manifest(
        format, kind, encoders, wanted, tanimoto, inchiKeys, earlierSketches, reading);
  }

  public Manifest withTanimoto(boolean wanted) {
    if (wanted) {
      requireFormat(2, "an index for the mode tanimoto");
      if (kind != Kind.GRAPHS) {
        throw new InvalidRequestException("the mode tanimoto compares graphs, not models");
      }
    }
    return new Manifest(format, kind, encoders, hnsw, wanted, inchiKeys, earlierSketches, reading);
  }

  public Manifest withInchiKeys(boolean wanted) {
    if (wanted) {
      requireFormat(2, "an index of InChIKeys");
      if (kind != Kind.GRAPHS) {
        throw new InvalidRequestException("molecules have InChIKeys, and models have none");
      }
    }
    return new Manifest(format, kind, encoders, hnsw, tanimoto, wanted, earlierSketches, reading);
  }

  /** That of the collection once all its items are written again. */
  public Manifest upgraded() {
    return new Manifest(
        FORMAT, kind, encoders, hnsw, tanimoto, inchiKeys, mayHoldEarlierSketches(), reading);
  }

  public Manifest withEarlierSketches(boolean possible) {
    return new Manifest(
        format,
        kind,
        encoders,
        hnsw,
        tanimoto,
        inchiKeys,
        possible && kind == Kind.MODELS,
        reading);
  }

  /** With the lasting ones of a run's options in place of their earlier values. */
  public Manifest withReading(ReadOptions given) {
    ReadOptions kept = kind == Kind.GRAPHS ? given.lasting().orElse(reading) : reading;
    return new Manifest(format, kind, encoders, hnsw, tanimoto, inchiKeys, earlierSketches, kept);
  }

  /** New items are read as the run says, but verbatim if the others were. */
  public ReadOptions readingOfItems(ReadOptions given) {
    return given.orElse(ReadOptions.DEFAULT.with(ReadOption.VERBATIM, reading.verbatim()));
  }

  /** Whether any model may have a sketch of format 1, which a reindex keeps. */
  public boolean mayHoldEarlierSketches() {
    return earlierSketches || (kind == Kind.MODELS && format == 1);
  }

  /**
   * Refuses a feature that needs more than a collection of an older format holds.
   *
   * @param feature such as "the mode tanimoto"
   */
  public void requireFormat(int needed, String feature) {
    if (format < needed) {
      throw new InvalidRequestException(
          "%s needs collection format %d, and this collection has format %d; upgrade it with:"
                  .formatted(feature, needed, format)
              + " kindred reindex DIR");
    }
  }

  /** Whether it has no encoder of graphs, as a collection of models before its first ONNX file. */
  public boolean readsNoGraphs() {
    return encoders.stream().noneMatch(entry -> entry.input() == Kind.GRAPHS);
  }

  /** Whether items that were written under this manifest have all that the other asks for. */
  public boolean covers(Manifest other) {
    return format == other.format
        && encoders.containsAll(other.encoders)
        && hnsw == other.hnsw
        && tanimoto == other.tanimoto
        && inchiKeys == other.inchiKeys;
  }

  public Map<String, String> toCommitData() {
    Map<String, String> data = new TreeMap<>();
    data.put(FORMAT_KEY, Integer.toString(format));
    data.put("kind", kind.name());
    data.put("hnsw", Boolean.toString(hnsw));
    reading.toMap().forEach((option, value) -> data.put(READING + option, value));
    if (inchiKeys) {
      data.put("inchi-keys", "true");
    }
    if (earlierSketches) {
      data.put("earlier-sketches", "true");
    }
    if (tanimoto) {
      data.put("tanimoto", "true");
    }
    for (int i = 0; i < encoders.size(); i++) {
      EncoderEntry entry = encoders.get(i);
      data.put(key(i, "name"), entry.name());
      data.put(key(i, "digest"), entry.digest());
      data.put(key(i, "architecture"), entry.architecture());
      data.put(key(i, "task"), entry.task().kind().name());
      data.put(key(i, "costs"), entry.task().costs());
      data.put(key(i, "steps"), Long.toString(entry.steps()));
    }
    return data;
  }

  static Manifest of(Map<String, String> data, Path folder) {
    return of(data, folder.toString());
  }

  /** Reads {@link #toCommitData}, naming the place in a refusal. */
  public static Manifest of(Map<String, String> data, String place) {
    String format = data.get(FORMAT_KEY);
    if (format == null) {
      throw new KindredException(place + " holds a Lucene index that Kindred did not write");
    }
    if (Integer.parseInt(format) > FORMAT) {
      throw new KindredException(
          "%s has collection format %s, and this release reads up to %d; upgrade Kindred"
              .formatted(place, format, FORMAT));
    }
    UnaryOperator<String> value = key -> requireNonNull(data.get(key), key);
    List<EncoderEntry> encoders = new ArrayList<>();
    for (int i = 0; data.containsKey(key(i, "name")); i++) {
      encoders.add(
          new EncoderEntry(
              value.apply(key(i, "name")),
              value.apply(key(i, "digest")),
              value.apply(key(i, "architecture")),
              new Task(
                  Task.Kind.valueOf(value.apply(key(i, "task"))), value.apply(key(i, "costs"))),
              Long.parseLong(value.apply(key(i, "steps")))));
    }
    Kind kind = Kind.valueOf(value.apply("kind"));
    // A query must get the labels that release 0.1.0 gave the same file, also after a reindex.
    boolean verbatim = kind == Kind.GRAPHS && Integer.parseInt(format) == 1;
    return new Manifest(
        Integer.parseInt(format),
        kind,
        encoders,
        Boolean.parseBoolean(data.get("hnsw")),
        Boolean.parseBoolean(data.get("tanimoto")),
        Boolean.parseBoolean(data.get("inchi-keys")),
        Boolean.parseBoolean(data.get("earlier-sketches")),
        ReadOptions.of(option -> data.get(READING + option))
            .orElse(ReadOptions.DEFAULT.with(ReadOption.VERBATIM, verbatim)));
  }

  private static String key(int encoder, String property) {
    return "encoder." + encoder + "." + property;
  }
}

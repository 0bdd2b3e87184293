package io.kindred.storage.graph.read;

import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.read.attributed.AdjacencyListFormat;
import io.kindred.storage.graph.read.attributed.DotFormat;
import io.kindred.storage.graph.read.attributed.EdgeListFormat;
import io.kindred.storage.graph.read.attributed.GexfFormat;
import io.kindred.storage.graph.read.attributed.GmlFormat;
import io.kindred.storage.graph.read.attributed.GraphmlFormat;
import io.kindred.storage.graph.read.attributed.GxlFormat;
import io.kindred.storage.graph.read.attributed.JsonFormat;
import io.kindred.storage.graph.read.attributed.JsonLinesFormat;
import io.kindred.storage.graph.read.attributed.MatrixMarketFormat;
import io.kindred.storage.graph.read.attributed.PajekFormat;
import io.kindred.storage.graph.read.attributed.TriplesFormat;
import io.kindred.storage.graph.read.molecule.SdfFormat;
import io.kindred.storage.graph.read.molecule.SmilesFormat;
import io.kindred.storage.graph.read.molecule.TableFormat;
import io.kindred.storage.graph.read.network.NasBench101Format;
import io.kindred.storage.graph.read.network.OnnxGraphFormat;
import io.kindred.storage.graph.read.plain.GfuFormat;
import io.kindred.storage.graph.read.plain.Graph6Format;
import io.kindred.storage.graph.read.plain.GspanFormat;
import io.kindred.storage.graph.read.plain.LadFormat;
import io.kindred.storage.graph.read.plain.OgbFormat;
import io.kindred.storage.graph.read.plain.TuFormat;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Sample;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Recognises and reads graph files. Thread-safe. */
public final class GraphFiles {
  /** In the order of detection: formats with a sure mark come before those that are guessed. */
  private static final List<GraphFormat> FORMATS =
      List.of(
          new TuFormat(),
          new OgbFormat(),
          new TableFormat("xlsx"),
          new ParquetFormat(),
          new ZipFormat(),
          new GraphmlFormat(),
          new GexfFormat(),
          new GxlFormat(),
          new SdfFormat(),
          new GmlFormat(),
          new DotFormat(),
          new NasBench101Format(),
          new JsonLinesFormat(),
          new JsonFormat(),
          new GspanFormat(),
          new PajekFormat(),
          new MatrixMarketFormat(),
          new GfuFormat(),
          new LadFormat(),
          new Graph6Format(),
          new TableFormat("csv"),
          new TableFormat("tsv"),
          new SmilesFormat(),
          new TriplesFormat(),
          new AdjacencyListFormat(),
          new EdgeListFormat(),
          new OnnxGraphFormat(OnnxGraphFormat.Labels.TYPES),
          new OnnxGraphFormat(OnnxGraphFormat.Labels.SHAPES));

  private static volatile @Nullable List<GraphFormat> withPlugins;

  private GraphFiles() {}

  /** Every format in the order of detection, which starts with those of plugins. */
  public static List<GraphFormat> formats() {
    List<GraphFormat> known = withPlugins;
    if (known == null) {
      withPlugins = known = PluginGraphFormat.before(FORMATS);
    }
    return known;
  }

  /**
   * The format that the options name, else the one that the first 64 KiB show, else the one that
   * owns the extension; empty if the file holds no graphs.
   *
   * @throws KindredException if the file cannot be opened, or the options name an unknown format
   */
  public static Optional<GraphFormat> detect(Source source, ReadOptions options) {
    Sample sample = Sample.of(source, options);
    if (options.format() != null) {
      GraphFormat named = named(options.format());
      // The format of a zip file is that of its entries.
      boolean archive = sample.isZip() && named("zip").recognizes(sample);
      return Optional.of(archive ? named("zip") : named);
    }
    for (GraphFormat format : formats()) {
      if (format.recognizes(sample)) {
        return Optional.of(format);
      }
    }
    for (GraphFormat format : formats()) {
      if (sample.hasExtension(format.extensions().toArray(new String[0]))) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  private static GraphFormat named(String name) {
    String key = Words.key(name);
    for (GraphFormat format : formats()) {
      if (Words.key(format.name()).equals(key) || format.extensions().contains(key)) {
        return format;
      }
    }
    throw new KindredException("unknown format " + Words.quote(name) + "; choose from " + names());
  }

  static String names() {
    return formats().stream().map(GraphFormat::name).sorted().collect(Collectors.joining(", "));
  }

  /**
   * Streams the file's records to the sink.
   *
   * @throws InputException for a fault of the whole file; the sink may have had records before it
   */
  public static ReadReport read(Source source, ReadOptions options, RecordSink sink) {
    GraphFormat format = detect(source, options).orElseThrow(() -> unrecognized(source, options));
    Notes notes = new Notes();
    Relabelling labels = new Relabelling(options, notes);
    Reading reading =
        new Reading(
            source,
            options,
            RecordSink.sized((record, size) -> sink.accept(labels.applyTo(record), size)),
            notes);
    format.read(reading);
    if (reading.isEmpty()) {
      reading.notes().add("the file holds no graphs");
    }
    return new ReadReport(format.name(), reading.notes().toList());
  }

  /** Says why a file that {@link #detect} passes over cannot be read, and what to do. */
  public static InputException unrecognized(Source source, ReadOptions options) {
    return new InputException(source.name(), Lookalikes.explain(Sample.of(source, options)));
  }

  /** Every record of a file or folder. The first bad record fails the call. */
  public static List<GraphRecord> readAll(Path path) {
    List<GraphRecord> records = new ArrayList<>();
    for (Input input : Inputs.expand(List.of(path))) {
      if (input.named() || detect(input.source(), ReadOptions.DEFAULT).isPresent()) {
        read(input.source(), ReadOptions.DEFAULT, pending -> records.add(pending.parse()));
      }
    }
    return records;
  }
}

package io.kindred.index.search;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.fingerprint.Fingerprints;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.NoSuchItemException;
import io.kindred.index.input.OperationGraphs;
import io.kindred.index.input.Uploads;
import io.kindred.index.store.PortableItem;
import io.kindred.index.store.StoredFingerprints;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.graph.read.PendingRecord;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reads queries from files and from the collection. */
public final class QueryResolver {
  private static final String NO_OPERATIONS =
      "no graph of operations, which only an ONNX file has; export it to ONNX, or search by lineage";

  private QueryResolver() {}

  public static ResolvedQuery stored(String id, CollectionView view) throws IOException {
    PortableItem item = view.itemAsWritten(id).orElseThrow(() -> new NoSuchItemException(id));
    if (view.manifest().kind() == Kind.GRAPHS) {
      return new ResolvedQuery.OfGraph(item.graph());
    }
    return new ResolvedQuery.OfModel(
        () -> ModelSketch.fromBytes(item.payload()),
        Optional::empty,
        entry -> {
          SortedCoordinates coordinates = item.coordinates().get(entry.name());
          if (coordinates == null) {
            throw new InvalidRequestException(
                entry.input() == Kind.GRAPHS && item.operations() == null
                    ? "'%s' was stored with %s".formatted(id, NO_OPERATIONS)
                    : "the encoder '%s' could not take '%s'; search by lineage"
                        .formatted(entry.name(), id));
          }
          return coordinates;
        },
        family(() -> item.fingerprints().orElseThrow(() -> unprinted(id)), id, true, view));
  }

  private static InvalidRequestException unprinted(String id) {
    return new InvalidRequestException(
        "'%s' has no fingerprint, as its file was gone when the collection was upgraded;"
                .formatted(id)
            + " index it again, or search by lineage");
  }

  /** Settles it at first use, and once, as that reads the query and surveys the collection. */
  private static Supplier<FamilyQuery> family(
      Supplier<Fingerprints> model, String name, boolean stored, CollectionView view) {
    AtomicReference<FamilyQuery> settled = new AtomicReference<>();
    return () -> {
      if (settled.get() == null) {
        view.manifest()
            .requireFormat(StoredFingerprints.FORMAT, "similar without a trained encoder");
        try {
          settled.set(FamilyQuery.of(model.get(), name, stored, view));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return Objects.requireNonNull(settled.get());
    };
  }

  /** Reads the file as what the collection holds. */
  public static ResolvedQuery read(Source source, CollectionView view) {
    if (view.manifest().kind() == Kind.GRAPHS) {
      return ResolvedQuery.OfGraph.read(
          notes -> onlyGraph(source, view.manifest().reading(), notes));
    }
    return new ResolvedQuery.OfModel(
        () -> Uploads.withCheckpoint(source, ModelSketch::of),
        () ->
            view.manifest().mayHoldEarlierSketches()
                ? Uploads.earlierSketch(source)
                : Optional.empty(),
        entry -> encode(source, view.load(entry)).coordinates(),
        family(() -> Uploads.withCheckpoint(source, Fingerprints::of), source.name(), false, view));
  }

  /** Embeds a checkpoint or its operations, naming it if the encoder refuses. */
  public static Encoder.Encoding encode(Source source, Encoder<?> encoder) {
    return Uploads.withCheckpoint(
        source,
        checkpoint -> {
          try {
            return encoder.encodeAny(
                encoder.input() == Graph.class
                    ? OperationGraphs.of(source, checkpoint)
                        .orElseThrow(() -> new KindredException("it has " + NO_OPERATIONS))
                    : checkpoint);
          } catch (InputException alreadyNamed) {
            throw alreadyNamed;
          } catch (KindredException e) {
            throw new InputException(source.name(), e.getMessage(), e);
          }
        });
  }

  /** The graph of a file that must hold exactly one. */
  public static Graph onlyGraph(Source source, ReadOptions options) {
    return onlyGraph(source, options, note -> {});
  }

  /** The same, for a caller that passes on what the reader guessed or left out. */
  public static Graph onlyGraph(Source source, ReadOptions options, Consumer<String> notes) {
    try {
      return onlyRecord(source, options, notes).parseQuery().graph();
    } catch (InputException e) {
      throw options.format() == null && Uploads.isCheckpoint(source)
          ? new InputException(source.name(), "this is a model, and a graph is needed here", e)
          : e;
    }
  }

  private static PendingRecord onlyRecord(
      Source source, ReadOptions options, Consumer<String> notes) {
    List<PendingRecord> records = new ArrayList<>();
    for (Input input : expand(source)) {
      GraphFiles.read(
              input.source(),
              options,
              record -> {
                if (!records.isEmpty()) {
                  throw new InputException(
                      source.name(),
                      "it holds several graphs; give one, or search each with --queries");
                }
                records.add(record);
              })
          .notes()
          .forEach(note -> notes.accept(source.name() + ": " + note));
    }
    if (records.isEmpty()) {
      throw new InputException(source.name(), "it holds no graph");
    }
    return records.get(0);
  }

  private static List<Input> expand(Source source) {
    return source
        .path()
        .map(path -> Inputs.expand(List.of(path)))
        .orElse(List.of(new Input(source, source.name(), true)));
  }
}

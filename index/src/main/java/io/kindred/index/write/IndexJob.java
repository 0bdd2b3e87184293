package io.kindred.index.write;

import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
import io.kindred.index.train.TrainingJob;
import io.kindred.storage.InputException;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The content of an {@link IndexRequest}, whose builder explains each part. */
public record IndexJob(
    List<Path> paths,
    List<Source> uploads,
    List<GraphRecord> graphs,
    List<Source> encoders,
    @Nullable Kind kind,
    @Nullable Source metadata,
    ReadOptions reading,
    String idPrefix,
    boolean strict,
    boolean sync,
    boolean train,
    TrainingJob retraining,
    boolean rebuild,
    @Nullable Boolean hnsw,
    @Nullable Boolean tanimoto,
    @Nullable Boolean inchiKeys,
    String backend,
    int threads,
    Progress progress,
    Consumer<InputException> onRejected) {
  /** The same as a reindex. */
  public IndexJob rebuilding() {
    return new IndexJob(
        paths,
        uploads,
        graphs,
        encoders,
        kind,
        metadata,
        reading,
        idPrefix,
        strict,
        sync,
        train,
        retraining,
        true,
        hnsw,
        tanimoto,
        inchiKeys,
        backend,
        threads,
        progress,
        onRejected);
  }

  boolean hasContent() {
    return !paths.isEmpty() || !uploads.isEmpty() || !graphs.isEmpty();
  }
}

package io.kindred.index.write;

import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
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
    List<Path> encoders,
    @Nullable Kind kind,
    @Nullable Path metadata,
    ReadOptions reading,
    String idPrefix,
    boolean strict,
    boolean train,
    @Nullable Boolean hnsw,
    int threads,
    Progress progress,
    Consumer<InputException> onRejected) {
  boolean hasContent() {
    return !paths.isEmpty() || !uploads.isEmpty() || !graphs.isEmpty();
  }
}

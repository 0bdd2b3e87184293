package io.kindred.index.write;

import io.kindred.index.dump.Dump;
import io.kindred.storage.graph.read.Input;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A file that a run reads.
 *
 * @param stamp empty for an upload or a pipe
 * @param dump null unless it is one
 */
record RunFile(Input input, Optional<FileStamp> stamp, @Nullable Dump dump) {}

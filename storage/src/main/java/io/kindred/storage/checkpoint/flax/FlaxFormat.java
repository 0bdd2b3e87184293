package io.kindred.storage.checkpoint.flax;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Flax's nested maps in MessagePack, whose arrays are extensions that hold a shape, a type and
 * bytes.
 */
public final class FlaxFormat implements CheckpointFormat {
  /** There is no signature: a map with a text key, and soon an array or a chunked one. */
  private static final Pattern START =
      Pattern.compile(
          "(?s)([\\x81-\\x8f]|\\xde..)[\\xa1-\\xbf\\xd9].*?(\\x01\\x93[\\x90-\\x9f].{0,41}(float|int)\\d|__msgpack_chunked_array__)");

  @Override
  public boolean recognises(Bytes content) {
    return START.matcher(content.head(4096)).lookingAt();
  }

  @Override
  public boolean isLastResort() {
    return true;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    return new FlaxTree(content).read();
  }
}

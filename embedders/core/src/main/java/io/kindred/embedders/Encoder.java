package io.kindred.embedders;

import io.kindred.embedders.tensor.Device;
import io.kindred.hashing.BucketHasher;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A trained embedder with its hash functions: what an encoder file holds. Immutable and
 * thread-safe.
 *
 * @param <T> what it embeds: a graph or a checkpoint
 */
@PublicApi(Tier.ADVANCED)
public interface Encoder<T> {
  /**
   * An item as an encoder sees it.
   *
   * @param predictions what its heads say about the item; stored as metadata
   * @param assumptions what it had to guess about the item, a phrase each
   */
  record Encoding(SortedCoordinates coordinates, Metadata predictions, List<String> assumptions) {
    public Encoding(SortedCoordinates coordinates, Metadata predictions) {
      this(coordinates, predictions, List.of());
    }
  }

  /** A distance between sorted coordinates, and the hash functions that follow it. */
  record Ranking(CoordinateCost cost, BucketHasher hasher) {}

  /** The name that {@code --encoder} takes, such as {@code gated}. */
  default String architecture() {
    return file().architecture();
  }

  /** {@code Graph.class} or {@code Checkpoint.class}. */
  Class<T> input();

  /** What it was trained for. */
  default Task task() {
    return file().task();
  }

  /** Its data, settings, seed, versions and validation figures; {@code steps} is 0 if untrained. */
  default Metadata provenance() {
    return file().provenance();
  }

  /**
   * Embeds one item.
   *
   * @throws KindredException with the reason, if the item does not fit this encoder
   */
  Encoding encode(T item);

  /**
   * Embeds those items together that it can. For each of the others the result is empty, and {@link
   * #encode} gives its encoding or the reason why there is none.
   */
  default List<Optional<Encoding>> encodeAll(List<T> items) {
    return Collections.nCopies(items.size(), Optional.empty());
  }

  /** The same encoder with its weights on that device, if it computes with tensors. */
  default Encoder<T> on(Device device) {
    return this;
  }

  /** As {@link #encode}, for a caller who has checked {@link #input} at run time. */
  default Encoding encodeAny(Object item) {
    return encode(input().cast(item));
  }

  /** The size of one level of the sorted coordinates, in the embedding's own units. */
  double levelSize();

  /** The L1 distance, which every encoder serves. */
  Ranking similarity();

  /** The distance learned for {@link #task}, where that is containment or edit distance. */
  Optional<Ranking> taskRanking();

  /** All that is needed to make it again. */
  EncoderFile file();

  /** The encoder file as it is stored. */
  default byte[] toBytes() {
    return file().toBytes();
  }
}

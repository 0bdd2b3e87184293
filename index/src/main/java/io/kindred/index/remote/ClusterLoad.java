package io.kindred.index.remote;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.store.CollectionException;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.Store;
import io.kindred.storage.InputException;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.lucene.util.IOUtils;

/**
 * Loads collection folders into one OpenSearch index, without embedding again. Nothing shows under
 * the URL until the load is published, which replaces what was there in one step.
 *
 * <pre>{@code
 * ClusterLoad load = ClusterLoad.prepare(url, folders.get(0), new ClusterLoad.Shards(8, 1));
 * long items = 0;
 * for (Path folder : folders) {
 *   items += load.load(folder, Progress.NONE); // in any process, in parallel, or twice
 * }
 * load.publish(items); // or load.abandon()
 * }</pre>
 *
 * <p>Immutable. It holds no password: each process reads the login from its own environment.
 */
@PublicApi(Tier.ADVANCED)
public final class ClusterLoad implements Serializable {
  /** Encoders lie in the cluster's state, which every node keeps on its heap. */
  private static final long MOST_ENCODER_BYTES = 32 << 20;

  /**
   * How an index is spread.
   *
   * @param replicas the further copies of each shard
   */
  public record Shards(int count, int replicas) implements Serializable {
    public Shards {
      if (count < 1 || replicas < 0) {
        throw new InvalidRequestException(
            "an index needs 1 or more shards and 0 or more replicas, not %d and %d"
                .formatted(count, replicas));
      }
    }
  }

  private final Endpoint endpoint;
  private final String index;
  private final Shards shards;
  private final Map<String, String> manifest;

  private ClusterLoad(Endpoint endpoint, Shards shards, Manifest manifest) {
    this.endpoint = endpoint;
    this.shards = shards;
    this.manifest = manifest.toCommitData();
    index = endpoint.name() + "-" + HexFormat.of().toHexDigits(new Random().nextInt());
  }

  /**
   * Makes an empty index for a load.
   *
   * @param url such as {@code http://localhost:9200/drugs}
   * @param template a collection, even an empty one, with the kind and the encoders of all folders
   */
  public static ClusterLoad prepare(URI url, Path template, Shards shards) {
    Endpoint endpoint = Endpoint.of(url);
    Map<String, String> encoders = new HashMap<>();
    Manifest manifest;
    try (Store store = new Store(template);
        Snapshot snapshot = store.acquire()) {
      // An HNSW graph needs a Lucene codec of ours, so a cluster searches by the buckets.
      // The folders that are loaded after this one may hold sketches of any format.
      manifest = snapshot.manifest().withHnsw(false).withEarlierSketches(true);
      long bytes = 0;
      for (EncoderEntry entry : manifest.encoders()) {
        byte[] file = snapshot.load(entry).toBytes();
        encoders.put(entry.digest(), Base64.getEncoder().encodeToString(file));
        bytes += file.length;
      }
      if (bytes > MOST_ENCODER_BYTES) {
        throw new InputException(
            template.toString(),
            "its encoders have %,d bytes, and a cluster takes %,d"
                .formatted(bytes, MOST_ENCODER_BYTES));
      }
    } catch (IOException e) {
      throw CollectionException.of(template, e);
    }
    Published.at(endpoint); // Fails now, rather than at the end, if the name cannot be had.
    ClusterLoad load = new ClusterLoad(endpoint, shards, manifest);
    endpoint.require(
        "PUT",
        load.index,
        Map.of(
            "settings", IndexLayout.settings(manifest, shards.count()),
            "mappings", IndexLayout.mappings(encoders),
            "aliases", Map.of(load.publication().loadingAlias(), Map.of())));
    load.abandonIfItFails(() -> Retries.run(load.publication()::rehearse));
    return load;
  }

  /**
   * Prepares, loads and publishes one folder, and returns its items. A failure leaves nothing
   * behind, unless every item had arrived: see {@link #publish}.
   */
  public static long loadWhole(Path folder, URI url, Shards shards, Progress progress) {
    ClusterLoad load = prepare(url, folder, shards);
    long[] items = {0};
    load.abandonIfItFails(() -> items[0] = load.load(folder, progress));
    progress.update("merging and publishing", 0, 0);
    load.publish(items[0]);
    return items[0];
  }

  private void abandonIfItFails(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      IOUtils.closeWhileHandlingException(this::deleteIndex);
      throw e;
    }
  }

  private Publication publication() {
    return new Publication(endpoint, index);
  }

  /**
   * Sends a collection's items, and returns their number. An id that the index has already is left
   * as it is, so a second attempt adds no duplicates.
   */
  public long load(Path folder, Progress progress) {
    try (Store store = new Store(folder);
        Snapshot snapshot = store.acquire()) {
      requireSameEncoders(snapshot.manifest(), folder);
      BulkSender sender = new BulkSender(endpoint, publication().loadingAlias());
      long done = 0;
      for (Segment segment : snapshot.segments()) {
        PortableItem.Reader items = new PortableItem.Reader(segment, snapshot.manifest());
        for (int doc : segment.liveDocs()) {
          sender.add(items.read(doc));
          progress.update("loading", ++done, snapshot.size());
        }
      }
      sender.flush();
      return done;
    } catch (IOException e) {
      throw CollectionException.of(folder, e);
    }
  }

  /** A folder of models lacks the encoder of architectures until it holds an ONNX model. */
  private void requireSameEncoders(Manifest own, Path folder) {
    Manifest wanted = Manifest.of(manifest, endpoint.toString());
    if (own.format() != wanted.format()) {
      throw new InputException(
          folder.toString(),
          "it has format %d, and the load began with format %d; upgrade the older with kindred reindex"
              .formatted(own.format(), wanted.format()));
    }
    boolean lacksNone =
        wanted.encoders().stream()
            .filter(entry -> entry.input() == wanted.kind())
            .allMatch(own.encoders()::contains);
    if (own.kind() != wanted.kind()
        || !lacksNone
        || !wanted.encoders().containsAll(own.encoders())) {
      throw new InputException(
          folder.toString(), "its kind or its encoders differ from those that the load began with");
    }
  }

  /**
   * Merges each shard, adds the replicas, and puts the index in the place of the URL's earlier one,
   * which is deleted. It tries again where the cluster is busy. After a failure the index is kept,
   * for another call or for {@link #publishKept}.
   *
   * @param items how many the index must hold: the sum over the folders
   */
  public void publish(long items) {
    publish(publication(), items, shards.replicas());
  }

  /**
   * As {@link #publish}, for the load of a process that has ended.
   *
   * @param index its {@link #index}, which the failure's message names
   */
  public static void publishKept(URI url, String index, long items, int replicas) {
    Endpoint endpoint = Endpoint.of(url);
    if (!index.matches(Pattern.quote(endpoint.name()) + "-[0-9a-f]{8}")) {
      throw new InvalidRequestException(
          "'%s' is no load of %s, whose indexes are named like %s-0a1b2c3d"
              .formatted(index, url, endpoint.name()));
    }
    endpoint.require("GET", index + "/_alias", null);
    publish(new Publication(endpoint, index), items, new Shards(1, replicas).replicas());
  }

  private static void publish(Publication publication, long items, int replicas) {
    try {
      Retries.run(() -> publication.run(items, replicas));
    } catch (CollectionException e) {
      Endpoint endpoint = publication.endpoint();
      throw new CollectionException(
          e.reason(),
          ("%s. What was loaded is kept. Publish it later with: kindred publish %s%s %s --items %d"
                  + " --replicas %d")
              .formatted(
                  e.getMessage(),
                  endpoint.cluster(),
                  endpoint.name(),
                  publication.index(),
                  items,
                  replicas),
          e);
    }
  }

  /** Deletes what was loaded, unless it has been published. */
  public void abandon() {
    if (!publication().isDone()) {
      deleteIndex();
    }
  }

  private void deleteIndex() {
    endpoint.require("DELETE", index + "?ignore_unavailable=true", null);
  }

  /** OpenSearch's own name for the index. */
  public String index() {
    return index;
  }
}

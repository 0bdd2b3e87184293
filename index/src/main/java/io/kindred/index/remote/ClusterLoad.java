package io.kindred.index.remote;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.search.CollectionView;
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
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;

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
            "aliases", Map.of(load.loadingAlias(), Map.of())));
    return load;
  }

  /** Prepares, loads and publishes one folder, or leaves nothing behind. Returns its items. */
  public static long loadWhole(Path folder, URI url, Shards shards, Progress progress) {
    ClusterLoad load = prepare(url, folder, shards);
    try (Closeable unlessPublished = load::abandon) {
      long items = load.load(folder, progress);
      load.publish(items);
      return items;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String loadingAlias() {
    return index + "-loading";
  }

  /**
   * Sends a collection's items, and returns their number. An id that the index has already is left
   * as it is, so a second attempt adds no duplicates.
   */
  public long load(Path folder, Progress progress) {
    try (Store store = new Store(folder);
        Snapshot snapshot = store.acquire()) {
      requireSameEncoders(snapshot.manifest(), folder);
      BulkSender sender = new BulkSender(endpoint, loadingAlias());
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
   * which is deleted. It may be called again after a failure.
   *
   * @param items how many the index must hold: the sum over the folders
   */
  public void publish(long items) {
    if (isPublished()) {
      return;
    }
    endpoint.require("PUT", index + "/_settings", Map.of("index.blocks.write", true));
    onEveryShard("_refresh");
    onEveryShard("_flush");
    onEveryShard("_forcemerge?max_num_segments=1");
    onEveryShard("_refresh");
    CollectionView.Census census = new Broadcaster(endpoint, index).askAll(new Call.Count());
    if (census.items() != items) {
      throw endpoint.unusable(
          "was not published: it should hold %,d items, and holds %,d; do two folders share an id?"
              .formatted(items, census.items()));
    }
    endpoint.require(
        "PUT",
        index + "/_settings",
        Map.of(
            IndexLayout.ITEMS,
            items,
            IndexLayout.NAMES,
            census.metadataNames(),
            "index.number_of_replicas",
            shards.replicas()));
    // Not for green, which a cluster with too few nodes for the replicas never reaches.
    String copied = "?wait_for_no_initializing_shards=true&wait_for_events=languid&timeout=1d";
    endpoint.require("GET", "_cluster/health/" + index + copied, null);
    switchAlias();
  }

  private void onEveryShard(String operation) {
    JsonNode outcome = endpoint.require("POST", index + "/" + operation, null).path("_shards");
    if (outcome.path("failed").asInt() > 0) {
      throw endpoint.unavailable(
          "was not published: " + Endpoint.reasonOf(outcome.at("/failures/0/reason")));
    }
  }

  private void switchAlias() {
    List<Object> actions = new ArrayList<>();
    actions.add(Map.of("remove", Map.of("index", index, "alias", loadingAlias())));
    // An alias has one write index, so of two loads that end together one fails.
    actions.add(
        Map.of("add", Map.of("index", index, "alias", endpoint.name(), "is_write_index", true)));
    Published.at(endpoint)
        .ifPresent(old -> actions.add(Map.of("remove_index", Map.of("index", old.index()))));
    endpoint.require("POST", "_aliases", Map.of("actions", actions));
  }

  /** Asks the cluster's manager, as a node's own state may lag behind a switch. */
  private boolean isPublished() {
    Endpoint.Reply reply = endpoint.send("GET", index + "/_alias", "");
    if (!reply.isOk() && reply.status() != 404) {
      throw endpoint.failure(reply);
    }
    return reply.body().path(index).path("aliases").has(endpoint.name());
  }

  /** Deletes what was loaded, unless it has been published. */
  public void abandon() {
    if (!isPublished()) {
      endpoint.require("DELETE", index + "?ignore_unavailable=true", null);
    }
  }

  /** OpenSearch's own name for the index. */
  public String index() {
    return index;
  }
}

package io.kindred.index.remote;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.fingerprint.Signature;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.Findings;
import io.kindred.index.search.Listing;
import io.kindred.index.search.Relatives;
import io.kindred.index.search.SearchPlan;
import io.kindred.index.search.SearchPlanCodec;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.PortableItem;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A collection that a {@link ClusterLoad} published. Thread-safe. */
public final class RemoteCollection {
  private final Endpoint endpoint;
  private final Map<String, Encoder<?>> encodersByDigest = new ConcurrentHashMap<>();

  /** Checks the URL's form, and calls nothing yet. */
  public RemoteCollection(URI url) {
    endpoint = Endpoint.of(url);
  }

  /** The index that has the name now. */
  public CollectionView view() {
    Published published =
        Published.at(endpoint)
            .orElseThrow(
                () -> endpoint.unusable("does not exist; make it with: kindred load DIR URL"));
    encodersByDigest
        .keySet()
        .retainAll(published.manifest().encoders().stream().map(EncoderEntry::digest).toList());
    return new IndexView(published, new Broadcaster(endpoint, published.index()));
  }

  /** The answer to whatever needs the collection's files. */
  public InvalidRequestException readOnly() {
    return new InvalidRequestException(
        endpoint
            + " can only be read; change the folder that it came from, and run kindred load again");
  }

  private final class IndexView implements CollectionView {
    private final Published published;
    private final Broadcaster shards;

    IndexView(Published published, Broadcaster shards) {
      this.published = published;
      this.shards = shards;
    }

    @Override
    public Manifest manifest() {
      return published.manifest();
    }

    @Override
    public Encoder<?> load(EncoderEntry encoder) {
      return encodersByDigest.computeIfAbsent(encoder.digest(), digest -> download(encoder));
    }

    private Encoder<?> download(EncoderEntry encoder) {
      String key = IndexLayout.ENCODERS + "." + encoder.digest();
      String path = published.index() + "/_mapping?local=true&filter_path=*.mappings._meta." + key;
      String file = endpoint.require("GET", path, null).findPath(encoder.digest()).asText();
      return Encoders.read(
          Base64.getDecoder().decode(file), "the encoder '" + encoder.name() + "'");
    }

    @Override
    public Findings search(SearchPlan question, Deadline deadline) {
      Broadcaster.Outcome<Findings> outcome =
          shards.ask(new Call.Search(question.cut(), SearchPlanCodec.write(question)), deadline);
      return outcome.answer().lacking(outcome.missing());
    }

    @Override
    public Optional<PortableItem> item(String id) {
      return shards.askAll(new Call.Fetch(id));
    }

    /** Of the shards that answer; the search then says which did not. */
    @Override
    public Relatives relatives(List<Signature> query, boolean withMean) {
      return shards.ask(new Call.Survey(query, withMean)).answer();
    }

    @Override
    public Listing.Page list(Listing listing) {
      return shards.askAll(new Call.Browse(listing));
    }

    /** The items as published, and the bytes of one copy of each shard that answers. */
    @Override
    public Census census() {
      long bytes = shards.ask(new Call.Count()).answer().bytes();
      return new Census(published.items(), bytes, published.metadataNames());
    }

    @Override
    public List<String> sample(int most) {
      return shards.ask(new Call.Sample(most)).answer();
    }

    @Override
    public List<String> idsStartingWith(String prefix, int most) {
      return shards.ask(new Call.Complete(prefix, most)).answer();
    }

    @Override
    public void close() {}
  }
}
